package org.dithergen.blocks;

import static org.dithergen.hdl.Signal.mux;

import java.util.List;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Scheme;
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
  Blueprint elaborate() {
    int length = spec.length();
    ModuleBuilder m =
        new ModuleBuilder("mux_averager")
            .describe("Averages two frames by taking each pulse from one of them.");
    Receiver in = m.burstReceiver("in", length);
    Signal x = m.delay("x_pulse", in.data("x", 1));
    Signal y = m.delay("y_pulse", in.data("y", 1));
    Signal last = m.delay("last", in.valid().and(in.data("in_last", 1))).resetTo(0);
    Signal active = m.delay("active", in.valid()).resetTo(0);
    Signal free = m.wire("free", active.not().or(last));
    Signal start = in.valid().and(free);
    Randomness random = new Randomness(m, spec.entropy(), spec.seed(), spec.lfsrBits());
    Stage stage =
        Stage.around(
            m, random, length, new FrameTimer(start, free, active, last, m.constant(0, 0)), 0, 0);
    stage.registered("pulse", average(stage, spec.scheme(), x, y)).send(m, length);
    List<Blueprint.Draw> draws = random.finish();
    return new Blueprint(m.build(), 2, length, draws);
  }

  /** Places the select generator and the MUX. */
  static Signal average(Stage stage, Scheme scheme, Signal x, Signal y) {
    ModuleBuilder m = stage.m();
    if (scheme.hasIndependentPulses()) {
      return mux(stage.perPulse().take("select_x", 1), x, y);
    }
    Signal first =
        scheme == Scheme.DETERMINISTIC ? m.constant(1, 0) : stage.perFrame().take("coin", 1);
    Module module = scheme == Scheme.SOBOL ? halver() : alternator();
    return stage
        .datapath("average", module)
        .connect("first", first)
        .connect("x", x)
        .connect("y", y)
        .output("pulse");
  }

  private static Module alternator() {
    ModuleBuilder m =
        new ModuleBuilder("mux")
            .describe("Takes pulses from x and y in turn; from x first if first is 1.");
    Signal load = m.input("load", 1);
    Register select = m.register("select_x", 1);
    select.next(mux(load, m.input("first", 1), select.not()));
    m.output("pulse", mux(select, m.input("x", 1), m.input("y", 1)));
    return m.build();
  }

  /** An alternating select would lock onto the pattern of Sobol's points, so they get this. */
  private static Module halver() {
    ModuleBuilder m =
        new ModuleBuilder("halver").describe("Gives one pulse for every two of x and y together.");
    Signal load = m.input("load", 1);
    Signal x = m.input("x", 1);
    Signal differ = m.wire("differ", x.xor(m.input("y", 1)));
    Register half = m.register("half", 1);
    half.next(mux(load, m.input("first", 1), half.xor(differ)));
    m.output("pulse", mux(differ, half, x));
    return m.build();
  }
}
