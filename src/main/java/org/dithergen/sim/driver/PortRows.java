package org.dithergen.sim.driver;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dithergen.hdl.Port;

/**
 * The values of some ports in a batch of cycles: a row of bytes a cycle, with each port in the size
 * that Verilator stores it in.
 */
public final class PortRows {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  public final int count;

  /** Only the first {@link #length} are rows. The slack lets every access move eight bytes. */
  public final byte[] bytes;

  private final int stride;
  private final Map<Port, Column> columns = new HashMap<>();

  public PortRows(List<Port> ports, int count) {
    this.count = count;
    stride = ports.stream().mapToInt(PortRows::size).sum();
    if (count < 0 || (long) stride * count > 1 << 30) {
      throw new IllegalArgumentException(
          "a batch of " + count + " cycles must fit in 1 GiB; run several smaller ones");
    }
    bytes = new byte[length() + Long.BYTES];
    int offset = 0;
    for (Port port : ports) {
      columns.put(port, new Column(offset, port.width()));
      offset += size(port);
    }
  }

  private static int size(Port port) {
    int bytes = (port.width() + 7) / 8;
    return bytes <= 2 ? bytes : (bytes + 3) / 4 * 4;
  }

  public int length() {
    return stride * count;
  }

  public Column column(Port port) {
    return requireNonNull(columns.get(port));
  }

  /** One port's values, in words of 64 bits. */
  public final class Column {
    private final int offset;
    private final int width;

    private Column(int offset, int width) {
      this.offset = offset;
      this.width = width;
    }

    public long word(int cycle, int word) {
      return (long) LONGS.get(bytes, at(cycle, word)) & Pins.mask(width, word);
    }

    public void setWord(int cycle, int word, long value) {
      int at = at(cycle, word);
      int bits = Math.min(Long.SIZE, width - word * Long.SIZE);
      long masked = value & Pins.mask(bits, 0);
      for (int shift = 0; shift < bits; shift += Byte.SIZE) {
        bytes[at++] = (byte) (masked >>> shift);
      }
    }

    private int at(int cycle, int word) {
      return Objects.checkIndex(cycle, count) * stride + offset + word * Long.BYTES;
    }
  }
}
