package org.dithergen.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/**
 * The head of a NumPy .npy file, in any of its three versions.
 *
 * @param descr the elements' type as the file spells it: {@code <f4}, or for records a Python list
 * @param fortran whether the first index changes fastest
 */
public record NpyHeader(String descr, boolean fortran, List<BigInteger> shape) {
  private static final byte[] MAGIC = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y'};
  private static final int MOST_BYTES = 1 << 16;
  private static final int ALIGNMENT = 64;
  private static final Pattern DESCR =
      Pattern.compile(
          "(?s)['\"]descr['\"]\\s*:\\s*(?:['\"]([^'\"]*)['\"]|(\\[.*])\\s*(?:,\\s*['\"](?:fortran_order|shape)['\"]\\s*:|,?\\s*}))");
  private static final Pattern FORTRAN =
      Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
  private static final Pattern SHAPE =
      Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([\\dL,\\s]*)\\)");

  /** Whether a file that starts so is one. */
  public static boolean isAtTheStartOf(byte[] start) {
    return start.length >= MAGIC.length
        && Arrays.equals(start, 0, MAGIC.length, MAGIC, 0, MAGIC.length);
  }

  /** Reads just the header's bytes. The place is for messages. */
  public static NpyHeader read(String place, InputStream in) throws IOException {
    byte[] start = new byte[MAGIC.length + 2];
    new DataInputStream(in).readFully(start);
    int version = start[MAGIC.length];
    ByteBuffer size = take(in, version == 1 ? 2 : 4).order(ByteOrder.LITTLE_ENDIAN);
    int length = version == 1 ? size.getChar() : size.getInt();
    InputException damaged =
        new InputException(place + ": its .npy header is damaged; save it again with numpy.save");
    if (!isAtTheStartOf(start) || version < 1 || version > 3 || length < 0 || length > MOST_BYTES) {
      throw damaged;
    }
    String text = (version == 3 ? UTF_8 : ISO_8859_1).decode(take(in, length)).toString();
    Matcher descr = DESCR.matcher(text);
    Matcher fortran = FORTRAN.matcher(text);
    Matcher shape = SHAPE.matcher(text);
    if (!descr.find() || !fortran.find() || !shape.find()) {
      throw damaged;
    }
    return new NpyHeader(
        Objects.requireNonNullElseGet(descr.group(1), () -> descr.group(2)),
        fortran.group(1).equals("True"),
        Pattern.compile("\\d+")
            .matcher(shape.group(1))
            .results()
            .map(found -> new BigInteger(found.group()))
            .toList());
  }

  /** Whether each element has several fields. */
  public boolean hasRecords() {
    return descr.startsWith("[") || descr.contains(",");
  }

  /** The elements' type; nothing for records, or for a name that NumPy does not have. */
  public Optional<NumpyType> type() {
    return NumpyType.parse(descr);
  }

  /** Refuses a file in which another array follows the first, given the bytes after that. */
  public static void refuseSeveral(String place, byte[] after) {
    if (isAtTheStartOf(after)) {
      throw new InputException(
          place
              + ": it holds several arrays, one after another; save each to a file of its own, or all with numpy.savez");
    }
  }

  static ByteBuffer take(InputStream in, int count) throws IOException {
    byte[] bytes = new byte[count];
    new DataInputStream(in).readFully(bytes);
    return ByteBuffer.wrap(bytes);
  }

  /** Writes it in the first version that can hold it, padded so that the data is aligned. */
  public void write(OutputStream out) throws IOException {
    String text =
        "{'descr': "
            + (descr.startsWith("[") ? descr : "'" + descr + "'")
            + ", 'fortran_order': "
            + (fortran ? "True" : "False")
            + ", 'shape': ("
            + StringUtils.join(shape, ", ")
            + (shape.size() == 1 ? "," : "")
            + "), }";
    boolean first =
        ISO_8859_1.newEncoder().canEncode(text) && text.length() < MOST_BYTES - ALIGNMENT;
    byte[] body = text.getBytes(first ? ISO_8859_1 : UTF_8);
    int lengthBytes = first ? Short.BYTES : Integer.BYTES;
    int padding = Math.floorMod(-(MAGIC.length + 2 + lengthBytes + body.length + 1), ALIGNMENT);
    out.write(MAGIC);
    out.write(new byte[] {(byte) (first ? 1 : 3), 0});
    out.write(
        ByteBuffer.allocate(Integer.BYTES)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt(body.length + padding + 1)
            .array(),
        0,
        lengthBytes);
    out.write(body);
    out.write((" ".repeat(padding) + "\n").getBytes(UTF_8));
  }
}
