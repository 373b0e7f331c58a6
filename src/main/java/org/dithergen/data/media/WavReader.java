package org.dithergen.data.media;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.commons.io.IOUtils;
import org.dithergen.data.InputException;
import org.dithergen.data.InputFile;
import org.dithergen.data.Text;

/**
 * Reads a WAV file in constant memory. Java's own reader is not used, since it hides the valid bits
 * and the speakers, and ends a file that is cut short without a word.
 */
public final class WavReader implements Iterator<double[]> {
  private static final int CHUNK_HEAD = 8;
  private static final int PLAIN_FORMAT = 16;
  private static final int EXTENSIBLE_FORMAT = 40;

  private final InputFile file;
  private final SoundFormat format;
  private final ByteBuffer frame;

  /** Absent if the samples go on to the end of the file. */
  private final OptionalLong frames;

  private long position;
  private long read;
  private long pastFullScale;
  private boolean loaded;
  private boolean ended;

  /** Reads up to the first sample. */
  public WavReader(InputFile file) {
    this.file = file;
    if (!id(exactly(12)).equals("RIFF")) {
      throw error(
          "this is a big-endian or 64-bit WAV file; save it as a plain one, of at most 4 GiB");
    }
    ByteBuffer described = null;
    ByteBuffer head = exactly(CHUNK_HEAD);
    for (; !id(head).equals("data"); head = exactly(CHUNK_HEAD)) {
      long length = length(head);
      int kept = id(head).equals("fmt ") ? (int) Math.min(length, EXTENSIBLE_FORMAT) : 0;
      described = kept > 0 ? exactly(kept) : described;
      if (!isChunk(head) || !skip(length - kept)) {
        throw error("the file is cut short, or a chunk's length is wrong; copy or export it again");
      }
      skipPadding(length);
    }
    if (described == null || described.limit() < PLAIN_FORMAT) {
      throw error("no format is stated before the samples; export it again");
    }
    format = format(described);
    frame =
        ByteBuffer.allocate(Short.toUnsignedInt(described.getShort(12)))
            .order(ByteOrder.LITTLE_ENDIAN);
    frames = frames(length(head));
  }

  private SoundFormat format(ByteBuffer chunk) {
    int kind = Short.toUnsignedInt(chunk.getShort(0));
    int channels = Short.toUnsignedInt(chunk.getShort(2));
    int rate = chunk.getInt(4);
    int stored = Short.toUnsignedInt(chunk.getShort(14));
    int bits = stored;
    int speakers = 0;
    if (kind == SoundFormat.EXTENSIBLE && chunk.limit() == EXTENSIBLE_FORMAT) {
      bits = chunk.getShort(18) == 0 ? stored : Short.toUnsignedInt(chunk.getShort(18));
      speakers = chunk.getInt(20);
      kind = Short.toUnsignedInt(chunk.getShort(24));
    }
    boolean floating = kind == SoundFormat.FLOAT;
    if (floating
        ? stored != Float.SIZE && stored != Double.SIZE
        : kind != SoundFormat.PCM || stored > Integer.SIZE) {
      throw error(
          "its samples are compressed, or of a rare kind; save them as PCM of up to 32 bits, or as floats");
    }
    int frameBytes = Short.toUnsignedInt(chunk.getShort(12));
    if (rate <= 0
        || bits == 0
        || bits > stored
        || channels == 0
        || frameBytes != channels * bytes(stored)) {
      throw error(
          "its header does not add up: %s channel(s) of %s bits at %s Hz, in frames of %s bytes; export it again"
              .formatted(channels, bits, Integer.toUnsignedString(rate), frameBytes));
    }
    return new SoundFormat(rate, channels, bits, floating, speakers);
  }

  static int bytes(int bits) {
    return (bits + Byte.SIZE - 1) / Byte.SIZE;
  }

  private OptionalLong frames(long length) {
    long room = file.size().orElse(Long.MAX_VALUE) - position;
    // Programs that write to a pipe cannot know the length, and state about 2 or 4 GiB.
    boolean unstated = length == 0xffff_ffffL || (length > 0x7ffe_0000L && length <= 0x8000_0000L);
    if (unstated && (file.size().isEmpty() || room < length)) {
      return OptionalLong.empty();
    }
    if (room < length) {
      throw error(
          "its header promises %s bytes of samples, and there are %s; copy or export it again"
              .formatted(length, room));
    }
    if (length == 0 || length % frame.capacity() != 0) {
      throw error(
          "its header states %s bytes of samples, which fill no frames of %s; export it again"
              .formatted(length, frame.capacity()));
    }
    return OptionalLong.of(length / frame.capacity());
  }

  public SoundFormat format() {
    return format;
  }

  /** How many frames there are, if the header says. */
  public OptionalLong frames() {
    return frames;
  }

  @Override
  public boolean hasNext() {
    if (!loaded && !ended) {
      if (read == frames.orElse(-1)) {
        requireOnlyChunks();
        ended = true;
      } else {
        int count = fill(frame);
        loaded = count == frame.capacity();
        // One byte may pad a chunk to an even length.
        ended = !loaded && frames.isEmpty() && read > 0 && count <= read * frame.capacity() % 2;
        if (!loaded && !ended) {
          throw error("the file is cut short after " + read + " frame(s); copy or export it again");
        }
      }
    }
    return loaded;
  }

  /** A sample of each channel, where 1 is full scale. */
  @Override
  public double[] next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    loaded = false;
    read++;
    int size = frame.capacity() / format.channels();
    double[] samples = new double[format.channels()];
    for (int channel = 0; channel < samples.length; channel++) {
      samples[channel] = sample(channel * size, size);
      pastFullScale += Math.abs(samples[channel]) > 1 ? 1 : 0;
      if (!Double.isFinite(samples[channel])) {
        throw error("frame " + read + " has a sample that is not a finite number; replace it");
      }
    }
    return samples;
  }

  /** What to say of the samples so far that lay past full scale, and that no block can take. */
  public Optional<String> clipping() {
    return Optional.of(
            "warning: "
                + pastFullScale
                + " sample(s) lay past full scale, and were clipped; lower the level")
        .filter(unused -> pastFullScale > 0);
  }

  private double sample(int offset, int size) {
    if (format.floating()) {
      return size == Float.BYTES ? frame.getFloat(offset) : frame.getDouble(offset);
    }
    int word = 0;
    for (int i = 0; i < size; i++) {
      word = word >>> Byte.SIZE | frame.get(offset + i) << (Integer.SIZE - Byte.SIZE);
    }
    // Samples of one byte are unsigned.
    return (size == 1 ? word ^ Integer.MIN_VALUE : word) / 0x1p31;
  }

  /** A length that is too small would lose the rest of the sound without a word. */
  private void requireOnlyChunks() {
    long length = read * frame.capacity();
    skipPadding(length);
    ByteBuffer head = ByteBuffer.allocate(CHUNK_HEAD).order(ByteOrder.LITTLE_ENDIAN);
    boolean sound =
        fill(head) == CHUNK_HEAD
            && !id(head).matches("(?s)(TAG|ID3).")
            && !(isChunk(head) && skip(length(head)));
    if (sound) {
      throw error(
          "its header states %s bytes of samples, and more follow; export it again"
              .formatted(length));
    }
  }

  /** Some programs leave out the zero that should follow a chunk of odd length. */
  private void skipPadding(long length) {
    try {
      if (length % 2 == 1 && Arrays.equals(Text.peek(file.bytes(), 1), new byte[1])) {
        skip(1);
      }
    } catch (IOException e) {
      throw InputException.reading(file.name(), e);
    }
  }

  private static String id(ByteBuffer head) {
    return new String(
        new byte[] {head.get(0), head.get(1), head.get(2), head.get(3)},
        StandardCharsets.ISO_8859_1);
  }

  private static boolean isChunk(ByteBuffer head) {
    return id(head).matches("[ -~]{4}");
  }

  private static long length(ByteBuffer head) {
    return Integer.toUnsignedLong(head.getInt(4));
  }

  private ByteBuffer exactly(int count) {
    ByteBuffer bytes = ByteBuffer.allocate(count).order(ByteOrder.LITTLE_ENDIAN);
    if (fill(bytes) < count) {
      throw error("the file ends before its samples; copy or export it again");
    }
    return bytes;
  }

  /** Returns whether there were so many. A pipe can only be read past. */
  private boolean skip(long count) {
    try {
      long skipped = IOUtils.skip(file.bytes(), count);
      position += skipped;
      return skipped == count;
    } catch (IOException e) {
      throw InputException.reading(file.name(), e);
    }
  }

  // Every buffer here is allocated, and so is the whole of its array.
  @SuppressWarnings("ByteBufferBackingArray")
  private int fill(ByteBuffer bytes) {
    try {
      int count = file.bytes().readNBytes(bytes.array(), 0, bytes.capacity());
      position += count;
      return count;
    } catch (IOException e) {
      throw InputException.reading(file.name(), e);
    }
  }

  private InputException error(String problem) {
    return new InputException(file.name() + ": " + problem);
  }
}
