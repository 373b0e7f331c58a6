package org.dithergen.sim;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import org.dithergen.Internal;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Port;
import org.dithergen.sim.driver.Outcome;
import org.dithergen.sim.driver.Pins;
import org.dithergen.sim.driver.PortRows;

/**
 * A batch of clock cycles: inputs to apply, and after {@link Simulation#run} the outputs as they
 * stood just before each rising edge. Inputs start at zero.
 */
public final class Cycles {
  final Module module;
  final PortRows inputs;
  final PortRows outputs;
  private final int count;

  private ObjIntConsumer<Port> onUnknown =
      (port, cycle) -> {
        throw new MismatchError(Outcome.unknown(port) + ", in cycle " + cycle + " of the batch");
      };

  Cycles(Module module, int count) {
    this.module = module;
    this.count = count;
    this.inputs = new PortRows(module.ports().stream().filter(Port::isInput).toList(), count);
    this.outputs = new PortRows(module.ports().stream().filter(p -> !p.isInput()).toList(), count);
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

  /** The values of one port. Those of a signed port are signed. */
  public static final class Column {
    private final Port port;
    private final PortRows.Column values;
    private final int count;
    private final int spare;
    private final boolean signed;

    private Column(Port port, PortRows rows, int count) {
      this.port = port;
      this.values = rows.column(port);
      this.count = count;
      this.spare = Long.SIZE - port.width();
      this.signed = port.shape().isSigned();
    }

    /** Sets an input in one cycle; a value that does not fit is refused. */
    public Column set(int cycle, long value) {
      if (spare <= 0 || !port.isInput() || narrowed(value) != value) {
        return set(cycle, BigInteger.valueOf(value));
      }
      values.setWord(cycle, 0, value);
      return this;
    }

    /** Sets an input of any width in one cycle; a value that does not fit is refused. */
    public Column set(int cycle, BigInteger value) {
      if (!port.isInput()) {
        throw new IllegalArgumentException("'" + port.name() + "' is an output; set only inputs");
      }
      Pins.requireFit(port, value);
      for (int word = 0; word < Pins.words(port); word++) {
        values.setWord(cycle, word, value.shiftRight(word * Long.SIZE).longValue());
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
      return spare > 0 ? narrowed(values.word(cycle, 0)) : getBig(cycle).longValueExact();
    }

    /** Returns the value in one cycle, at any width. */
    public BigInteger getBig(int cycle) {
      long[] words = new long[Pins.words(port)];
      Arrays.setAll(words, word -> values.word(cycle, word));
      return port.shape().wrap(Pins.read(port, words, 0));
    }

    private long narrowed(long value) {
      return signed ? (value << spare) >> spare : (value << spare) >>> spare;
    }
  }
}
