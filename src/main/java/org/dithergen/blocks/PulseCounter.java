package org.dithergen.blocks;

import java.util.List;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.stream.StreamPorts;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Seeding;
import org.dithergen.spec.Limits;
import org.dithergen.spec.Polarity;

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
  Blueprint elaborate(Seeding seeding) {
    ModuleBuilder m =
        new ModuleBuilder("pulse_counter")
            .describe(
                "Counts the ones in frames of "
                    + length
                    + " pulses. out_valid is high for one cycle.");
    Receiver in = m.burstReceiver("pulse", length);
    Signal pulse = m.wire("counts", in.valid().and(StreamPorts.pulse(m, in, "pulse", "the frame")));
    Signal done = m.delay("out_valid", StreamPorts.last(m, in, "pulse_last")).resetTo(0);
    m.comment("A frame may start in the very cycle that shows the last one's count.");
    Register count = m.register("count", Shape.bitsFor(length)).resetTo(0);
    count.when(done, pulse.extend(count.width())).when(pulse, count.add(1)).otherwiseHold();
    m.burstSender("out", 1).valid(done).data("result", count);
    m.commentPort("result", "The frame's ones. " + StreamPorts.count(length, Polarity.UNIPOLAR));
    return new Blueprint(m.build(), length, length, List.of());
  }
}
