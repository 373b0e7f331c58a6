package org.dithergen.data.tensor;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.dithergen.support.Cleanup;

/**
 * The bytes of an array with its axes reversed, its elements' bytes reversed, or both. Each is its
 * own inverse, so this takes NumPy's other storages to the plain one and back. The array is in a
 * file, which is mapped and deleted when this is closed.
 */
final class Rearranged extends InputStream {
  private static final int SEGMENT_BITS = 30;

  private final Path file;
  private final List<ByteBuffer> segments = new ArrayList<>();
  private final int size;
  private final boolean swaps;

  /** Of the axes in the order in which they count up, the fastest first. */
  private final long[] lengths;

  private final long[] strides;
  private final long[] index;
  private long element;
  private int within;
  private long left;

  /**
   * Opens the file.
   *
   * @param stored its axes, of which the last changes fastest
   * @param size the bytes of an element
   */
  Rearranged(Path file, List<Long> stored, int size, boolean transposes, boolean swaps)
      throws IOException {
    this.file = file;
    this.size = size;
    this.swaps = swaps;
    try (FileChannel channel = FileChannel.open(file)) {
      left = channel.size();
      for (long start = 0; start < left; start += 1L << SEGMENT_BITS) {
        segments.add(
            channel.map(
                FileChannel.MapMode.READ_ONLY, start, Math.min(left - start, 1L << SEGMENT_BITS)));
      }
    }
    lengths =
        transposes
            ? stored.stream().mapToLong(Long::longValue).toArray()
            : new long[] {left / size};
    strides = new long[lengths.length];
    index = new long[lengths.length];
    long stride = size;
    for (int axis = lengths.length - 1; axis >= 0; axis--) {
      strides[axis] = stride;
      stride *= lengths[axis];
    }
  }

  @Override
  public int read() {
    if (left == 0) {
      return -1;
    }
    left--;
    long at = element + (swaps ? size - 1 - within : within);
    if (++within == size) {
      within = 0;
      nextElement();
    }
    return Byte.toUnsignedInt(
        segments.get((int) (at >> SEGMENT_BITS)).get((int) (at & ((1 << SEGMENT_BITS) - 1))));
  }

  @Override
  public int read(byte[] bytes, int offset, int length) {
    int count = (int) Math.min(left, length);
    for (int i = 0; i < count; i++) {
      bytes[offset + i] = (byte) read();
    }
    return count == 0 && length > 0 ? -1 : count;
  }

  private void nextElement() {
    for (int axis = 0; axis < lengths.length; axis++) {
      element += strides[axis];
      if (++index[axis] < lengths[axis]) {
        return;
      }
      index[axis] = 0;
      element -= strides[axis] * lengths[axis];
    }
  }

  @Override
  public void close() {
    Cleanup.delete(file);
  }
}
