package org.dithergen.data.tensor;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.util.List;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.data.InputException;

/**
 * One array of a file. Whatever its storage, its bytes are handed over little-endian and with the
 * last index changing fastest.
 */
public record Tensor(String name, ElementType type, List<Long> shape, Storage storage, Data data) {
  /** The most elements of a tensor. */
  private static final int MOST_ELEMENTS_LOG_2 = 36;

  private static final int MOST_DIMENSIONS = 64;

  /** How NumPy had it, so that it can be written in the same way. */
  public record Storage(boolean fortran, boolean bigEndian, boolean deflated) {
    public static final Storage PLAIN = new Storage(false, false, false);
  }

  /** Bytes that can be read more than once. */
  public interface Data {
    InputStream open() throws IOException;
  }

  /** Checks a shape that a header states. The place is for messages. */
  static List<Long> shape(String place, List<BigInteger> sizes) {
    if (sizes.size() > MOST_DIMENSIONS
        || sizes.stream().anyMatch(size -> size.signum() < 0)
        || sizes.stream()
                .filter(size -> size.signum() > 0)
                .reduce(BigInteger.ONE, BigInteger::multiply)
                .compareTo(BigInteger.ONE.shiftLeft(MOST_ELEMENTS_LOG_2))
            > 0) {
      throw new InputException(
          "%s: its header claims the shape %s, and a tensor may have %s dimensions and 2^%s elements; check the file"
              .formatted(
                  place,
                  StringUtils.abbreviate(sizes.toString(), 60),
                  MOST_DIMENSIONS,
                  MOST_ELEMENTS_LOG_2));
    }
    return sizes.stream().map(BigInteger::longValueExact).toList();
  }

  /** This one with other elements, which are yet to be made. */
  public Tensor as(ElementType other) {
    return new Tensor(name, other, shape, storage, data);
  }

  public long elements() {
    return elements(shape);
  }

  static long elements(List<Long> shape) {
    long count = 1;
    for (long size : shape) {
      count *= size;
    }
    return count;
  }

  /** The length of the last axis; 1 if there is none. */
  public long row() {
    return shape.isEmpty() ? 1 : shape.get(shape.size() - 1);
  }

  public long bytes() {
    return type.bits() % Byte.SIZE == 0
        ? elements() * (type.bits() / Byte.SIZE)
        : elements() * type.bits() / Byte.SIZE;
  }
}
