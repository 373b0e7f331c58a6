package org.dithergen.sim;

import java.math.BigInteger;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.ObjIntConsumer;
import org.dithergen.Internal;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Port;
import org.jspecify.annotations.Nullable;

/**
 * A batch of clock cycles: inputs to apply, and after {@link Simulation#run} the outputs as they
 * stood just before each rising edge. Inputs start at zero.
 */
public final class Cycles {
  private static final java.lang.invoke.VarHandle LONGS =
      java.lang.invoke.MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  final Module module;
  final Rows inputs;
  final Rows outputs;
  private final int count;
  private @Nullable List<Column> columns;
  private ObjIntConsumer<Port> onUnknown =
      (port, cycle) -> {
        throw new MismatchError(Outcome.unknown(port) + ", in cycle " + cycle + " of the batch");
      };

  Cycles(Module module, int count) {
    this.module = module;
    this.count = count;
    this.inputs = new Rows(module.ports().stream().filter(Port::isInput).toList(), count);
    this.outputs = new Rows(module.ports().stream().filter(p -> !p.isInput()).toList(), count);
  }

  /** Returns the number of cycles. */
  public int count() {
    return count;
  }

  /** Returns the values of one port, cycle by cycle. */
  public Column port(String name) {
    Port port = Pins.find(module.ports(), "port", name);
    return new Column(port, port.isInput() ? inputs : outputs, count);
  }

  /** Has X or Z on an output reported to the listener, with its cycle, and read as 0. */
  @Internal
  public Cycles onUnknown(ObjIntConsumer<Port> listener) {
    onUnknown = listener;
    return this;
  }

  void unknown(Port port, int cycle) {
    onUnknown.accept(port, cycle);
  }

  /** The columns of all ports, in their order. */
  List<Column> columns() {
    if (columns == null) {
      columns = module.ports().stream().map(port -> port(port.name())).toList();
    }
    return columns;
  }

  /** One row of bytes a cycle, each port in the size that Verilator stores it in. */
  static final class Rows {
    final List<Port> ports;
    final int stride;
    final byte[] bytes;

    Rows(List<Port> ports, int count) {
      this.ports = ports;
      this.stride = ports.stream().mapToInt(Rows::size).sum();
      if (count < 0 || (long) stride * count > 1 << 30) {
        throw new IllegalArgumentException(
            "a batch of " + count + " cycles must fit in 1 GiB; run several smaller ones");
      }
      // The slack lets every access move eight bytes.
      this.bytes = new byte[stride * count + Long.BYTES];
    }

    static int size(Port port) {
      int bytes = (port.width() + 7) / 8;
      return bytes <= 2 ? bytes : (bytes + 3) / 4 * 4;
    }
  }

  /** The values of one port. Those of a signed port are signed. */
  public static final class Column {
    private final Port port;
    private final byte[] bytes;
    private final int offset;
    private final int stride;
    private final int count;
    private final int spare;
    private final boolean signed;

    private Column(Port port, Rows rows, int count) {
      this.port = port;
      this.bytes = rows.bytes;
      this.offset = rows.ports.stream().takeWhile(p -> !p.equals(port)).mapToInt(Rows::size).sum();
      this.stride = rows.stride;
      this.count = count;
      this.spare = Long.SIZE - port.width();
      this.signed = port.shape().isSigned();
    }

    /** Sets an input in one cycle; a value that does not fit is refused. */
    public Column set(int cycle, long value) {
      if (spare <= 0 || !port.isInput() || narrowed(value) != value) {
        return set(cycle, BigInteger.valueOf(value));
      }
      setWord(cycle, 0, value);
      return this;
    }

    /** Sets an input of any width in one cycle; a value that does not fit is refused. */
    public Column set(int cycle, BigInteger value) {
      if (!port.isInput()) {
        throw new IllegalArgumentException("'" + port.name() + "' is an output; set only inputs");
      }
      Pins.requireFit(port, value);
      for (int word = 0; word < Pins.words(port); word++) {
        setWord(cycle, word, value.shiftRight(word * Long.SIZE).longValue());
      }
      return this;
    }

    /** Sets an input to one value in every cycle. */
    public Column fill(long value) {
      for (int cycle = 0; cycle < count; cycle++) {
        set(cycle, value);
      }
      return this;
    }

    /** Returns the value in one cycle, which must fit a long. */
    public long get(int cycle) {
      return spare > 0 ? narrowed(word(cycle, 0)) : getBig(cycle).longValueExact();
    }

    /** Returns the value in one cycle, at any width. */
    public BigInteger getBig(int cycle) {
      long[] words = new long[Pins.words(port)];
      Arrays.setAll(words, word -> word(cycle, word));
      return port.shape().wrap(Pins.read(port, words, 0));
    }

    private long narrowed(long value) {
      return signed ? (value << spare) >> spare : (value << spare) >>> spare;
    }

    long word(int cycle, int word) {
      return (long) LONGS.get(bytes, at(cycle, word)) & Pins.mask(Long.SIZE - spare, word);
    }

    void setWord(int cycle, int word, long value) {
      int at = at(cycle, word);
      int bits = Math.min(Long.SIZE, Long.SIZE - spare - word * Long.SIZE);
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
