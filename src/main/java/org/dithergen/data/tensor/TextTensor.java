package org.dithergen.data.tensor;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedWriter;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.function.Consumer;
import org.apache.commons.csv.CSVFormat;
import org.dithergen.data.Decimal;
import org.dithergen.data.NumberFile;
import org.dithergen.data.Range;
import org.dithergen.support.WriteFailure;

/** A table of numbers as a tensor of doubles. One column is a vector, as numpy.loadtxt has it. */
final class TextTensor {
  private static final Range ANY = new Range(-Double.MAX_VALUE, Double.MAX_VALUE, "", true);

  private TextTensor() {}

  static TensorFile read(
      Path file, Path plain, String name, Workspace workspace, Consumer<String> notes)
      throws IOException {
    Path doubles = workspace.newFile();
    long count = 0;
    try (NumberFile table = NumberFile.open(file, plain, ANY, notes);
        DataOutputStream out = new DataOutputStream(WriteFailure.stream(doubles))) {
      for (PrimitiveIterator.OfDouble numbers = table.numbers(); numbers.hasNext(); count++) {
        out.writeLong(Long.reverseBytes(Double.doubleToRawLongBits(numbers.nextDouble())));
      }
      long columns = table.columns();
      Tensor tensor =
          new Tensor(
              name,
              ElementType.F64,
              columns == 1 ? List.of(count) : List.of(count / columns, columns),
              Tensor.Storage.PLAIN,
              () -> Files.newInputStream(doubles));
      return new TensorFile(TensorFile.Kind.CSV, List.of(tensor), Map.of(), table.header());
    }
  }

  static void write(
      TensorFile contents, TensorWriter.Body body, OutputStream out, Workspace workspace)
      throws IOException {
    Tensor tensor = contents.tensors().get(0);
    char separator =
        contents.kind() == TensorFile.Kind.CSV
            ? ','
            : contents.kind() == TensorFile.Kind.TSV ? '\t' : ' ';
    Writer text = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
    if (!contents.columns().isEmpty()) {
      text.write(
          CSVFormat.DEFAULT
                  .builder()
                  .setDelimiter(separator)
                  .get()
                  .format(contents.columns().toArray())
              + "\n");
    }
    long row = tensor.shape().size() < 2 ? 1 : tensor.row();
    long count = tensor.elements();
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(body.spool(workspace))))) {
      for (long done = 1; done <= count; done++) {
        text.write(Decimal.ofFloat(Double.longBitsToDouble(Long.reverseBytes(in.readLong()))));
        text.write(done % row == 0 ? '\n' : separator);
      }
    }
    text.flush();
  }
}
