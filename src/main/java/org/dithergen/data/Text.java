package org.dithergen.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Decodes text however it was saved. */
public final class Text {
  private static final int SAMPLE_BYTES = 4096;
  private static final int MOST_BYTES = 1 << 28;

  private Text() {}

  /** A whole file, with Unix line ends and no byte-order mark. */
  public static String read(Path file) {
    try (BufferedInputStream in = open(file)) {
      if (Files.size(file) > MOST_BYTES) {
        throw new InputException(file + ": a text file may have 256 MiB; check the path");
      }
      StringWriter text = new StringWriter();
      reader(in).transferTo(text);
      return text.toString().replace("\r\n", "\n").replace('\r', '\n');
    } catch (IOException e) {
      throw InputException.reading(file, e);
    }
  }

  /** Opens a file or a pipe. */
  public static BufferedInputStream open(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new InputException(file + ": this is a folder; name a file in it");
    }
    // The plain stream, unlike a channel's, can read pipes such as /dev/stdin.
    return new BufferedInputStream(
        Files.isReadable(file)
            ? new java.io.FileInputStream(file.toFile())
            : Files.newInputStream(file),
        1 << 16);
  }

  /** The next bytes, which are left to be read. */
  public static byte[] peek(BufferedInputStream in, int count) throws IOException {
    in.mark(count);
    byte[] start = in.readNBytes(count);
    in.reset();
    return start;
  }

  /** Goes by the byte-order mark, or else by where the zero bytes are, or else tries UTF-8. */
  static Reader reader(BufferedInputStream in) throws IOException {
    byte[] start = peek(in, SAMPLE_BYTES);
    for (String name : List.of("UTF-8", "UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE")) {
      Charset charset = Charset.forName(name);
      byte[] mark = "\ufeff".getBytes(charset);
      if (start.length >= mark.length
          && Arrays.equals(start, 0, mark.length, mark, 0, mark.length)) {
        in.skipNBytes(mark.length);
        return new InputStreamReader(in, charset);
      }
    }
    Charset charset = UTF_8;
    if (zeros(start, 1) > start.length / 4) {
      charset = StandardCharsets.UTF_16LE;
    } else if (zeros(start, 0) > start.length / 4) {
      charset = StandardCharsets.UTF_16BE;
    } else if (UTF_8
        .newDecoder()
        .decode(ByteBuffer.wrap(start), CharBuffer.allocate(start.length), false)
        .isError()) {
      charset = Charset.forName("windows-1252");
    }
    return new InputStreamReader(in, charset);
  }

  private static long zeros(byte[] bytes, int parity) {
    return IntStream.range(0, bytes.length).filter(i -> i % 2 == parity && bytes[i] == 0).count();
  }
}
