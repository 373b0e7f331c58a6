package org.dithergen.data.media;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HexFormat;
import java.util.OptionalLong;
import org.apache.commons.io.IOUtils;
import org.dithergen.data.FileEnding;
import org.dithergen.data.InputException;
import org.dithergen.support.AtomicFile;

/** Writes whole-number samples as a WAV file, which appears only once it is whole. */
public final class WavWriter implements AutoCloseable {
  /** What the header's 32 bits can count, less room for the header. */
  private static final long MOST_BYTES = 0xffff_ff00L;

  private static final int MOST_FRAME_BYTES = 0xffff;

  private final Path name;
  private final SoundFormat format;
  private final int size;
  private final AtomicFile file;
  private final OutputStream out;
  private long written;

  /** Given the frames that will come, if that is known. */
  public WavWriter(Path name, SoundFormat format, OptionalLong frames) throws IOException {
    this.name = name;
    this.format = format;
    size = WavReader.bytes(format.bits());
    if (format.channels() * size > MOST_FRAME_BYTES) {
      throw new InputException(
          name + ": a frame of a WAV file may have 65535 bytes; keep fewer bits, or write a table");
    }
    requireRoom(frames.orElse(0) * format.channels() * size);
    file = new AtomicFile(name);
    out = new BufferedOutputStream(Files.newOutputStream(file.draft()), 1 << 16);
    out.write(header());
  }

  /** Whether a file's name promises this format. */
  public static boolean isNamed(Path file) {
    return FileEnding.of(file).isPlain("wav");
  }

  private void requireRoom(long bytes) {
    if (bytes > MOST_BYTES) {
      throw new InputException(name + ": a WAV file may have 4 GiB; split the sound");
    }
  }

  /** Adds the next channel's sample. Any bits that it lacks are zeros at the bottom. */
  public void write(long code) {
    written += size;
    requireRoom(written);
    long word = (code << (Byte.SIZE * size - format.bits())) + (size == 1 ? 128 : 0);
    try {
      file.fill(
          () -> {
            for (int i = 0; i < size; i++) {
              out.write((int) (word >> (Byte.SIZE * i)));
            }
          });
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Puts the file in its place. */
  public void commit() throws IOException {
    file.fill(
        () -> {
          out.write(new byte[(int) (written % 2)]);
          out.close();
          try (OutputStream start = Files.newOutputStream(file.draft(), StandardOpenOption.WRITE)) {
            start.write(header());
          }
        });
    file.commit();
  }

  /** The plain header is only for one or two channels of 8 or 16 bits. */
  private byte[] header() {
    boolean plain =
        format.channels() <= 2 && (format.bits() == Byte.SIZE || format.bits() == Short.SIZE);
    int described = plain ? 16 : 40;
    byte[] bytes = new byte[28 + described];
    int frame = format.channels() * size;
    ByteBuffer header = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    header.put(ascii("RIFF")).putInt((int) (bytes.length - 8 + written + written % 2));
    header.put(ascii("WAVEfmt ")).putInt(described);
    header
        .putShort((short) (plain ? SoundFormat.PCM : SoundFormat.EXTENSIBLE))
        .putShort((short) format.channels());
    header
        .putInt(format.rate())
        .putInt(format.rate() * frame)
        .putShort((short) frame)
        .putShort((short) (Byte.SIZE * size));
    if (!plain) {
      header.putShort((short) 22).putShort((short) format.bits()).putInt(format.speakers());
      header.putShort((short) SoundFormat.PCM).put(HexFormat.of().parseHex(SoundFormat.GUID_TAIL));
    }
    header.put(ascii("data")).putInt((int) written);
    return bytes;
  }

  private static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.US_ASCII);
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(out);
    file.close();
  }
}
