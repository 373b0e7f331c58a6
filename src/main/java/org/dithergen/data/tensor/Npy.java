package org.dithergen.data.tensor;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.io.input.BoundedInputStream;
import org.dithergen.data.InputException;
import org.dithergen.data.NpyHeader;
import org.dithergen.data.NumpyType;
import org.dithergen.text.Spelling;

/** One array in NumPy's .npy format, as a file or as a member of an archive. */
final class Npy {
  private static final Pattern OBJECT_FIELD = Pattern.compile(",\\s*'\\|O'");
  private static final int MOST_RECORD_BYTES = 1 << 24;

  private Npy() {}

  /**
   * Reads the header.
   *
   * @param place for messages
   * @param length the bytes of the header and the data together
   */
  static Tensor read(
      String place,
      String name,
      Tensor.Data whole,
      long length,
      boolean deflated,
      Workspace workspace)
      throws IOException {
    NpyHeader header;
    long start;
    try (BoundedInputStream in = BoundedInputStream.builder().setInputStream(whole.open()).get()) {
      header = NpyHeader.read(place, in);
      start = in.getCount();
    }
    List<Long> shape = Tensor.shape(place, header.shape());
    ElementType type = type(place, header, Tensor.elements(shape), length - start);
    Tensor.Storage storage =
        new Tensor.Storage(
            header.fortran(), type.isNumber() && header.type().orElseThrow().bigEndian(), deflated);
    Tensor.Data stored =
        () -> {
          InputStream in = whole.open();
          in.skipNBytes(start);
          return in;
        };
    Tensor tensor = new Tensor(name, type, shape, storage, stored);
    if (tensor.bytes() < length - start) {
      try (InputStream in = stored.open()) {
        in.skipNBytes(tensor.bytes());
        NpyHeader.refuseSeveral(place, in.readNBytes(Long.BYTES));
      }
    }
    if (tensor.bytes() != length - start) {
      throw new InputException(
          "%s: its header claims %s of %s, which take %s bytes, but %s follow it; copy or export it again"
              .formatted(place, shape, type.name(), tensor.bytes(), length - start));
    }
    if (isPlain(tensor)) {
      return tensor;
    }
    List<Long> axes = new ArrayList<>(shape);
    Collections.reverse(axes);
    return new Tensor(
        name,
        type,
        shape,
        storage,
        () -> {
          try (InputStream in = stored.open()) {
            return rearranged(tensor, workspace.copy(in), axes);
          }
        });
  }

  private static ElementType type(String place, NpyHeader header, long elements, long bytes) {
    String descr = header.descr();
    if (header.hasRecords()) {
      if (OBJECT_FIELD.matcher(descr).find()) {
        throw TensorFile.pickled(place);
      }
      return ElementType.opaque(
          "records", (int) Math.min(MOST_RECORD_BYTES, bytes / Math.max(1, elements)), descr);
    }
    NumpyType numpy =
        header
            .type()
            .orElseThrow(
                () ->
                    new InputException(
                        "%s: NumPy has no dtype %s; save it again with numpy.save"
                            .formatted(place, Spelling.quoted(descr))));
    if (numpy.kind() == 'O') {
      throw TensorFile.pickled(place);
    }
    boolean bare = numpy.kind() == 'V' || numpy.code().equals("f1");
    return ElementType.ofNumpy(numpy)
        .orElseGet(() -> ElementType.opaque(bare ? ElementType.BARE : descr, numpy.bytes(), descr));
  }

  private static boolean isPlain(Tensor tensor) {
    return tensor.bytes() == 0
        || !(tensor.storage().bigEndian()
            || (tensor.storage().fortran() && tensor.shape().size() > 1));
  }

  private static InputStream rearranged(Tensor tensor, Path file, List<Long> axes)
      throws IOException {
    return new Rearranged(
        file,
        axes,
        tensor.type().bits() / Byte.SIZE,
        tensor.storage().fortran(),
        tensor.storage().bigEndian());
  }

  static void write(Tensor tensor, TensorWriter.Body body, OutputStream out, Workspace workspace)
      throws IOException {
    ElementType type = tensor.type();
    String order =
        !type.isNumber()
            ? ""
            : type.bits() == Byte.SIZE ? "|" : tensor.storage().bigEndian() ? ">" : "<";
    new NpyHeader(
            order + type.numpy(),
            tensor.storage().fortran(),
            tensor.shape().stream().map(BigInteger::valueOf).toList())
        .write(out);
    if (isPlain(tensor)) {
      body.writeTo(out);
      return;
    }
    try (InputStream in = rearranged(tensor, body.spool(workspace), tensor.shape())) {
      in.transferTo(out);
    }
  }
}
