package org.dithergen.data;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/**
 * What the head of a .npy or IDX file says. Dimensions after the first make up a row.
 *
 * @param fortran whether the file holds column after column
 */
record ArrayHeader(
    Type type,
    ByteOrder order,
    long rows,
    int columns,
    boolean fortran,
    List<BigInteger> dimensions) {
  private static final long MAX_ROWS = 1L << 40;

  /** Element types, under NumPy's names: a kind and a size in bytes. */
  enum Type {
    B1,
    U1,
    U2,
    U4,
    U8,
    I1,
    I2,
    I4,
    I8,
    F2,
    F4,
    F8;

    int bytes() {
      return name().charAt(1) - '0';
    }

    double read(ByteBuffer data, int at) {
      return switch (this) {
        case B1, U1 -> Byte.toUnsignedInt(data.get(at));
        case U2 -> data.getChar(at);
        case U4 -> (double) Integer.toUnsignedLong(data.getInt(at));
        case U8 -> Double.parseDouble(Long.toUnsignedString(data.getLong(at)));
        case I1 -> data.get(at);
        case I2 -> data.getShort(at);
        case I4 -> data.getInt(at);
        case I8 -> (double) data.getLong(at);
        case F2 -> half(data.getShort(at));
        case F4 -> data.getFloat(at);
        case F8 -> data.getDouble(at);
      };
    }

    private static double half(short bits) {
      int exponent = bits >> 10 & 31;
      int mantissa = bits & 1023;
      double special = mantissa == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
      double size =
          exponent == 31
              ? special
              : Math.scalb(mantissa + (exponent == 0 ? 0.0 : 1024.0), Math.max(1, exponent) - 25);
      return bits < 0 ? -size : size;
    }
  }

  static ArrayHeader npy(Path file, InputStream in) throws IOException {
    NpyHeader header = NpyHeader.read(file.toString(), in);
    NumpyType numpy = header.type().orElse(new NumpyType('V', 0, false));
    Type type =
        Stream.of(Type.values())
            .filter(each -> each.name().toLowerCase(Locale.ROOT).equals(numpy.code()))
            .findFirst()
            .orElseThrow(
                () ->
                    new InputException(
                        file
                            + ": its elements are not plain floats or integers; save array.astype(float)"));
    List<BigInteger> dimensions = header.shape();
    boolean columnMajor = header.fortran() && dimensions.size() > 1;
    if (columnMajor && dimensions.size() > 2) {
      throw new InputException(
          file
              + ": it has more than two dimensions in Fortran order; reshape it to rows and columns");
    }
    return of(
        file,
        type,
        numpy.bigEndian() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
        dimensions,
        columnMajor);
  }

  static ArrayHeader idx(Path file, InputStream in) throws IOException {
    ByteBuffer magic = NpyHeader.take(in, 4);
    Type type =
        switch (magic.get(2)) {
          case 0x08 -> Type.U1;
          case 0x09 -> Type.I1;
          case 0x0b -> Type.I2;
          case 0x0c -> Type.I4;
          case 0x0d -> Type.F4;
          case 0x0e -> Type.F8;
          default ->
              throw new InputException(
                  file + ": this is not text, .npy or IDX; save the table as one of them");
        };
    List<BigInteger> dimensions = new ArrayList<>();
    while (dimensions.size() < Byte.toUnsignedInt(magic.get(3))) {
      dimensions.add(new BigInteger(1, in.readNBytes(Integer.BYTES)));
    }
    return of(file, type, ByteOrder.BIG_ENDIAN, dimensions, false);
  }

  private static ArrayHeader of(
      Path file, Type type, ByteOrder order, List<BigInteger> dimensions, boolean fortran) {
    BigInteger rows = dimensions.isEmpty() ? BigInteger.ONE : dimensions.get(0);
    BigInteger columns = dimensions.stream().skip(1).reduce(BigInteger.ONE, BigInteger::multiply);
    if (columns.signum() == 0
        || columns.doubleValue() > NumberFile.MAX_COLUMNS
        || rows.doubleValue() > MAX_ROWS) {
      throw new InputException(
          "%s: its header claims the shape %s, and a table may have 1..%s columns and 2^40 rows; check the file"
              .formatted(
                  file, StringUtils.abbreviate(dimensions.toString(), 60), NumberFile.MAX_COLUMNS));
    }
    return new ArrayHeader(type, order, rows.longValue(), columns.intValue(), fortran, dimensions);
  }

  long bytes() {
    return rows * columns * type.bytes();
  }
}
