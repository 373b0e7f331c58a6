package org.dithergen.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/**
 * What the head of a .npy or IDX file says. Dimensions after the first make up a row.
 *
 * @param fortran whether the file holds column after column
 */
record ArrayHeader(Type type, ByteOrder order, long rows, int columns, boolean fortran) {
  private static final int MAX_HEADER = 1 << 16;
  private static final long MAX_ROWS = 1L << 40;
  private static final Pattern DESCR =
      Pattern.compile("['\"]descr['\"]\\s*:\\s*['\"]([<>|=])(\\w+)['\"]");
  private static final Pattern FORTRAN =
      Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
  private static final Pattern SHAPE =
      Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([\\dL,\\s]*)\\)");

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
    int version = take(in, 8).get(6);
    ByteBuffer size = take(in, version == 1 ? 2 : 4).order(ByteOrder.LITTLE_ENDIAN);
    int length = version == 1 ? size.getChar() : size.getInt();
    InputException damaged =
        new InputException(file + ": its .npy header is damaged; save it again with numpy.save");
    if (version < 1 || version > 3 || length < 0 || length > MAX_HEADER) {
      throw damaged;
    }
    String text = UTF_8.decode(take(in, length)).toString();
    Matcher descr = DESCR.matcher(text);
    Matcher fortran = FORTRAN.matcher(text);
    Matcher shape = SHAPE.matcher(text);
    if (!fortran.find() || !shape.find()) {
      throw damaged;
    }
    Type type =
        descr.find()
            ? org.apache.commons.lang3.EnumUtils.getEnumIgnoreCase(Type.class, descr.group(2))
            : null;
    if (type == null || Character.isUpperCase(descr.group(2).charAt(0))) {
      throw new InputException(
          file + ": its elements are not plain floats or integers; save array.astype(float)");
    }
    List<BigInteger> dimensions =
        Pattern.compile("\\d+")
            .matcher(shape.group(1))
            .results()
            .map(d -> new BigInteger(d.group()))
            .toList();
    boolean columnMajor = fortran.group(1).equals("True") && dimensions.size() > 1;
    if (columnMajor && dimensions.size() > 2) {
      throw new InputException(
          file
              + ": it has more than two dimensions in Fortran order; reshape it to rows and columns");
    }
    return of(
        file,
        type,
        descr.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
        dimensions,
        columnMajor);
  }

  static ArrayHeader idx(Path file, InputStream in) throws IOException {
    ByteBuffer magic = take(in, 4);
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
    return new ArrayHeader(type, order, rows.longValue(), columns.intValue(), fortran);
  }

  private static ByteBuffer take(InputStream in, int count) throws IOException {
    byte[] bytes = new byte[count];
    new DataInputStream(in).readFully(bytes);
    return ByteBuffer.wrap(bytes);
  }

  long bytes() {
    return rows * columns * type.bytes();
  }
}
