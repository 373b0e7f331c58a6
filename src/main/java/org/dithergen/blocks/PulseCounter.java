package org.dithergen.blocks;

import static org.dithergen.hdl.Signal.mux;

import java.util.List;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Limits;

/**
 * Frames in (pulse_valid, pulse, pulse_last), and in the cycle after each its number of ones
 * (out_valid, result). Frames cannot wait, so neither can the result: there is no out_ready.
 */
public final class PulseCounter extends BlockBuilder {
  private final int length;

  /** Describes a counter for frames of this length. */
  public PulseCounter(int length) {
    this.length = Limits.length(length);
  }

  @Override
  Blueprint elaborate() {
    ModuleBuilder m =
        new ModuleBuilder("pulse_counter")
            .describe(
                "Counts the ones in frames of "
                    + length
                    + " pulses. out_valid is high for one cycle.");
    Receiver in = m.burstReceiver("pulse", length);
    Signal pulse = in.valid().and(in.data("pulse", 1));
    Signal done = m.delay("out_valid", in.valid().and(in.data("pulse_last", 1))).resetTo(0);
    m.comment("A frame may start in the very cycle that shows the last one's count.");
    Register count = m.register("count", Shape.bitsFor(length)).resetTo(0);
    count.nextWhen(done.or(pulse), mux(done, pulse.extend(count.width()), count.add(1)));
    m.burstSender("out", 1).valid(done).data("result", count);
    return new Blueprint(m.build(), length, length, List.of());
  }

  /** The counter inside a core, where a pulse never comes in the cycle of a clear. */
  static Signal tally(ModuleBuilder parent, String name, long largest, Signal clear, Signal pulse) {
    ModuleBuilder m =
        new ModuleBuilder("counter")
            .describe("Counts pulses, up to " + largest + ", since the last clear.");
    Signal restart = m.input("clear", 1);
    Signal one = m.input("pulse", 1);
    Register count = m.register("count", Shape.bitsFor(largest)).resetTo(0);
    count.next(mux(restart, count.constant(0), count.add(one.extend(count.width()))));
    m.output("count", count);
    return parent
        .instance(name, m.build())
        .connect("clear", clear)
        .connect("pulse", pulse)
        .output("count");
  }
}
