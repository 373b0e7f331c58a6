package org.dithergen.io;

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
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/**
 * The head of a NumPy .npy file, in any of its three versions.
 *
 * @param descr the elements' type, such as {@code <f4}; empty for records
 * @param fortran whether the first index changes fastest
 */
public record NpyHeader(String descr, boolean fortran, List<BigInteger> shape) {
  private static final byte[] MAGIC = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y'};
  private static final int MOST_BYTES = 1 << 16;
  private static final int ALIGNMENT = 64;
  private static final Pattern DESCR =
      Pattern.compile("['\"]descr['\"]\\s*:\\s*['\"]([<>|=][\\w\\[\\]]+)['\"]");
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
    String text = UTF_8.decode(take(in, length)).toString();
    Matcher descr = DESCR.matcher(text);
    Matcher fortran = FORTRAN.matcher(text);
    Matcher shape = SHAPE.matcher(text);
    if (!fortran.find() || !shape.find()) {
      throw damaged;
    }
    return new NpyHeader(
        descr.find() ? descr.group(1) : "",
        fortran.group(1).equals("True"),
        Pattern.compile("\\d+")
            .matcher(shape.group(1))
            .results()
            .map(found -> new BigInteger(found.group()))
            .toList());
  }

  static ByteBuffer take(InputStream in, int count) throws IOException {
    byte[] bytes = new byte[count];
    new DataInputStream(in).readFully(bytes);
    return ByteBuffer.wrap(bytes);
  }

  /** Writes it as version 1, padded so that the data is aligned. */
  public void write(OutputStream out) throws IOException {
    String text =
        "{'descr': '"
            + descr
            + "', 'fortran_order': "
            + (fortran ? "True" : "False")
            + ", 'shape': ("
            + StringUtils.join(shape, ", ")
            + (shape.size() == 1 ? "," : "")
            + "), }";
    int padding = Math.floorMod(-(MAGIC.length + 2 + Short.BYTES + text.length() + 1), ALIGNMENT);
    byte[] padded = (text + " ".repeat(padding) + "\n").getBytes(UTF_8);
    out.write(MAGIC);
    out.write(new byte[] {1, 0, (byte) padded.length, (byte) (padded.length >> Byte.SIZE)});
    out.write(padded);
  }
}
