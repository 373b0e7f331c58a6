package org.dithergen.quantize;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.io.IOUtils;

/** One stream for several readers, of which only what some have not yet had is held. */
final class SharedInput {
  private static final int BLOCK = 1 << 16;

  private final InputStream in;
  private final List<View> readers = new ArrayList<>();
  private final List<byte[]> blocks = new ArrayList<>();
  private long firstBlock;
  private long unread;

  private SharedInput(InputStream in, long bytes) {
    this.in = in;
    unread = bytes;
  }

  /** So many streams with the same bytes. No two may be read at the same time. */
  static List<InputStream> of(InputStream in, long bytes, int count) {
    if (count == 1) {
      return List.of(in);
    }
    SharedInput shared = new SharedInput(in, bytes);
    for (int reader = 0; reader < count; reader++) {
      shared.readers.add(shared.new View());
    }
    return List.copyOf(shared.readers);
  }

  private byte[] block(long number) throws IOException {
    if (number == firstBlock + blocks.size()) {
      long needed =
          readers.stream().mapToLong(reader -> reader.position / BLOCK).min().orElseThrow();
      blocks.subList(0, (int) (needed - firstBlock)).clear();
      firstBlock = needed;
      byte[] block = new byte[(int) Math.min(BLOCK, unread)];
      IOUtils.readFully(in, block);
      blocks.add(block);
      unread -= block.length;
    }
    return blocks.get((int) (number - firstBlock));
  }

  private final class View extends InputStream {
    private long position;

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] bytes, int offset, int most) throws IOException {
      byte[] block = block(position / BLOCK);
      int start = (int) (position % BLOCK);
      int count = Math.min(most, block.length - start);
      System.arraycopy(block, start, bytes, offset, count);
      position += count;
      return count == 0 && most > 0 ? -1 : count;
    }
  }
}
