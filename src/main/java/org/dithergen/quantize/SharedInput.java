package org.dithergen.quantize;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.io.IOUtils;

/** One stream for several readers, of which only what some have not yet had is held. */
final class SharedInput {
  private static final int PAGE = 1 << 16;

  private final InputStream in;
  private final List<View> readers = new ArrayList<>();
  private final List<byte[]> pages = new ArrayList<>();
  private long firstPage;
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

  private byte[] page(long number) throws IOException {
    if (number == firstPage + pages.size()) {
      long needed =
          readers.stream().mapToLong(reader -> reader.position / PAGE).min().orElseThrow();
      pages.subList(0, (int) (needed - firstPage)).clear();
      firstPage = needed;
      byte[] page = new byte[(int) Math.min(PAGE, unread)];
      IOUtils.readFully(in, page);
      pages.add(page);
      unread -= page.length;
    }
    return pages.get((int) (number - firstPage));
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
      byte[] page = page(position / PAGE);
      int start = (int) (position % PAGE);
      int count = Math.min(most, page.length - start);
      System.arraycopy(page, start, bytes, offset, count);
      position += count;
      return count == 0 && most > 0 ? -1 : count;
    }
  }
}
