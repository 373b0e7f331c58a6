package org.dithergen.run;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.Iterator;
import java.util.stream.LongStream;
import org.dithergen.data.NumberFile;
import org.dithergen.support.MappedIterator;
import org.dithergen.support.Scratch;
import org.dithergen.support.WriteFailure;
import org.jspecify.annotations.Nullable;

/**
 * Rows kept in a scratch file, so that their range is known before they are used, even from a pipe.
 */
final class SpooledRows implements AutoCloseable {
  final DoubleSummaryStatistics numbers = new DoubleSummaryStatistics();

  private @Nullable Scratch scratch;
  private @Nullable DataInputStream in;

  /** Reads all the rows now, and returns them again. Until then, nothing is put on disk. */
  Iterator<double[]> keep(NumberFile rows) throws IOException {
    scratch = new Scratch();
    Path file = scratch.folder().resolve("rows");
    try (DataOutputStream out = new DataOutputStream(WriteFailure.stream(file))) {
      for (Iterator<double[]> each = rows.iterator(); each.hasNext(); ) {
        for (double value : each.next()) {
          numbers.accept(value);
          out.writeDouble(value);
        }
      }
    }
    DataInputStream again =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(file)));
    in = again;
    return MappedIterator.of(
        LongStream.range(0, numbers.getCount() / rows.columns()).iterator(),
        unused -> row(again, rows.columns()));
  }

  private static double[] row(DataInputStream in, int columns) {
    double[] row = new double[columns];
    try {
      for (int i = 0; i < columns; i++) {
        row[i] = in.readDouble();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return row;
  }

  @Override
  public void close() throws IOException {
    try {
      if (in != null) {
        in.close();
      }
    } finally {
      if (scratch != null) {
        scratch.close();
      }
    }
  }
}
