package org.dithergen.data;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The type of a NumPy array's elements, in one spelling.
 *
 * @param kind NumPy's letter: b, i, u, f and c for numbers, S and U for text, M and m for times, V
 *     for bare bytes and O for objects
 * @param bytes of one element
 */
public record NumpyType(char kind, int bytes, boolean bigEndian) {
  private static final Pattern SIZED = Pattern.compile("([<>|=]?)([biufcSaUVO])(\\d{1,7})");
  private static final Pattern TIME =
      Pattern.compile("([<>|=]?)(?:([mM])8?|(datetime|timedelta)64)(?:\\[\\w+])?");

  /** Each size, with its other names. Where C leaves a size open, it is that of 64-bit Linux. */
  private static final List<String> NAMES =
      List.of(
          "b1 ? bool bool_",
          "i1 b byte int8",
          "i2 h short int16",
          "i4 i intc int32",
          "i8 l q p n int int_ intp long longlong int64",
          "u1 B ubyte uint8",
          "u2 H ushort uint16",
          "u4 I uintc uint32",
          "u8 L Q P N uint uintp ulong ulonglong uint64",
          "f2 e half float16",
          "f4 f single float32",
          "f8 d double float float_ float64",
          "f16 g longdouble float128",
          "c8 F csingle complex64",
          "c16 D cdouble complex complex128",
          "c32 G clongdouble complex256",
          "S1 c",
          "O8 O object object_");

  /** Reads any of the strings that NumPy takes for a type with no fields. */
  static Optional<NumpyType> parse(String text) {
    Matcher time = TIME.matcher(text);
    if (time.matches()) {
      boolean date = "M".equals(time.group(2)) || "datetime".equals(time.group(3));
      return Optional.of(new NumpyType(date ? 'M' : 'm', Long.BYTES, time.group(1).equals(">")));
    }
    String name = text.replaceFirst("^[<>|=]", "");
    String order = text.substring(0, text.length() - name.length());
    Matcher sized =
        SIZED.matcher(
            NAMES.stream()
                .map(line -> List.of(line.split(" ", -1)))
                .filter(names -> names.contains(name))
                .map(names -> order + names.get(0))
                .findFirst()
                .orElse(text));
    if (!sized.matches()) {
      return Optional.empty();
    }
    char kind = sized.group(2).replace('a', 'S').charAt(0);
    int size = Integer.parseInt(sized.group(3));
    return Optional.of(
        new NumpyType(kind, kind == 'U' ? size * Integer.BYTES : size, order.equals(">")));
  }

  /** Its short name without a byte order, such as f4. */
  public String code() {
    return String.valueOf(kind) + bytes;
  }
}
