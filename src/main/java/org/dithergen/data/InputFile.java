package org.dithergen.data;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/**
 * A user's file or pipe, opened once, so that its first bytes can say how to read it.
 *
 * @param name as messages give it
 * @param bytes unpacked, if the file is gzipped
 * @param size their number, if that is known beforehand
 */
public record InputFile(Path name, BufferedInputStream bytes, OptionalLong size)
    implements AutoCloseable {
  public static InputFile open(Path file) {
    return open(file, file);
  }

  /** Reads a copy in place of the file that messages name. */
  static InputFile open(Path file, Path copy) {
    try {
      BufferedInputStream in = Text.open(copy);
      try {
        InputFile plain =
            new InputFile(
                file,
                in,
                Files.isRegularFile(copy)
                    ? OptionalLong.of(Files.size(copy))
                    : OptionalLong.empty());
        return plain.startsWith(0x1f, 0x8b)
            ? new InputFile(
                file,
                new BufferedInputStream(new GZIPInputStream(in, 1 << 16), 1 << 16),
                OptionalLong.empty())
            : plain;
      } catch (IOException | InputException e) {
        in.close();
        throw e;
      }
    } catch (IOException e) {
      throw InputException.reading(file, e);
    }
  }

  boolean startsWith(int... magic) {
    byte[] start = peek(magic.length);
    return start.length == magic.length
        && IntStream.range(0, magic.length).allMatch(i -> start[i] == (byte) magic[i]);
  }

  private byte[] peek(int count) {
    try {
      return Text.peek(bytes, count);
    } catch (IOException e) {
      throw InputException.reading(name, e);
    }
  }

  /** Of any of its kinds, some of which cannot be read. */
  public boolean isWav() {
    return new String(peek(12), StandardCharsets.ISO_8859_1)
        .matches("(?s)(RIFF|RIFX|RF64|BW64).{4}WAVE");
  }

  public boolean isPng() {
    return startsWith(0x89, 'P', 'N', 'G');
  }

  /** Refuses a well-known kind of sound or picture that is not read. */
  public void requireReadable() {
    if (isOtherMedia()) {
      throw new InputException(
          name + ": sound is read only as WAV, and a picture as PNG; convert it to that");
    }
  }

  private boolean isOtherMedia() {
    return new String(peek(12), StandardCharsets.ISO_8859_1)
        .matches(
            "(?s)(fLaC[\\x00\\x80]|OggS\\x00|ID3[\\x02-\\x04]|FORM.{4}AIF|RIFF.{4}(WEBP|AVI )|.{4}ftyp|\\xff\\xd8\\xff|GIF8[79]a|II\\*\\x00|MM\\x00\\*|BM.{4}\\x00{4}).*");
  }

  @Override
  public void close() {
    try {
      bytes.close();
    } catch (IOException e) {
      throw InputException.reading(name, e);
    }
  }
}
