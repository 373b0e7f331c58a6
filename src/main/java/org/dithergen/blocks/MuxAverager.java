package org.dithergen.blocks;

import java.util.List;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.blocks.stream.FrameTimer;
import org.dithergen.blocks.stream.Selectors;
import org.dithergen.blocks.stream.Stage;
import org.dithergen.blocks.stream.StreamPorts;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Seeding;
import org.dithergen.spec.StreamSpec;

/**
 * Two aligned unary frames in (in_valid, x, y, in_last), and out a frame that takes half of its
 * pulses from each (pulse_valid, pulse, pulse_last). The scheme decides the select sequence.
 */
public final class MuxAverager extends BlockBuilder {
  private final StreamSpec spec;

  /** Describes a MUX averager. The spec's width plays no part. */
  public MuxAverager(StreamSpec spec) {
    this.spec = spec.withoutSobol("the MUX averager");
  }

  @Override
  Blueprint elaborate(Seeding seeding) {
    int length = spec.length();
    ModuleBuilder m =
        new ModuleBuilder("mux_averager")
            .describe("Averages two frames by taking each pulse from one of them.");
    Receiver in = m.burstReceiver("in", length);
    m.section("Register the inputs");
    Signal x = m.delay("x_pulse", StreamPorts.pulse(m, in, "x", "the first term"));
    Signal y = m.delay("y_pulse", StreamPorts.pulse(m, in, "y", "the second term"));
    Signal last = m.delay("last", StreamPorts.last(m, in, "in_last")).resetTo(0);
    Signal active = m.delay("active", in.valid()).resetTo(0);
    Signal free = m.wire("free", active.not().or(last));
    Signal start = m.wire("start", in.valid().and(free));
    Randomness random = new Randomness(m, spec, seeding);
    Stage stage =
        Stage.around(
            m, random, length, new FrameTimer(start, free, active, last, m.constant(0, 0)), 0, 0);
    stage
        .registered("pulse", Selectors.average(stage, spec.scheme(), x, y))
        .send(m, length, "the average");
    List<Blueprint.Draw> draws = random.finish();
    return new Blueprint(m.build(), 2, length, draws);
  }
}
