package org.dithergen.tensor;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.commons.io.input.BoundedInputStream;
import org.dithergen.io.InputException;
import org.dithergen.io.NpyHeader;

/** One array in NumPy's .npy format, as a file or as a member of an archive. */
final class Npy {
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
    ElementType type =
        ElementType.ofNumpy(header.descr()).orElseThrow(() -> unreadable(place, header.descr()));
    List<Long> shape = Tensor.shape(place, header.shape());
    Tensor.Storage storage =
        new Tensor.Storage(
            header.fortran(), type.isNumber() && header.descr().startsWith(">"), deflated);
    Tensor.Data stored =
        () -> {
          InputStream in = whole.open();
          in.skipNBytes(start);
          return in;
        };
    Tensor tensor = new Tensor(name, type, shape, storage, stored);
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

  private static InputException unreadable(String place, String descr) {
    if (descr.matches(".O\\d*")) {
      return TensorFile.pickled(place);
    }
    return new InputException(
        place
            + (descr.matches(".(V\\d+|f1)")
                ? ": NumPy has saved its elements as bare bytes, as it does those of ml_dtypes; save array.astype(numpy.float32), or use .safetensors"
                : ": its elements are complex, long doubles or records; save each part as a float array of its own"));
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
