package org.dithergen.blocks;

import java.util.List;
import org.dithergen.Internal;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.common.LaneNames;
import org.dithergen.blocks.common.Wording;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.blocks.stream.Encoders;
import org.dithergen.blocks.stream.FrameSchedule;
import org.dithergen.blocks.stream.Lattice;
import org.dithergen.blocks.stream.PulseStream;
import org.dithergen.blocks.stream.ResultQueue;
import org.dithergen.blocks.stream.StreamPorts;
import org.dithergen.expr.Curve;
import org.dithergen.expr.Interval;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Seeding;
import org.dithergen.spec.Format;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.StreamSpec;

/**
 * A Bernstein polynomial of an operand x (in_valid, in_ready), and out a count whose mean is N
 * times its value (out_valid, out_ready, result). {@code dithergen generate function} fits the
 * coefficients, and writes them in its manifest.
 */
public final class Polynomial extends BlockBuilder {
  private final StreamSpec spec;
  private final Curve curve;
  private final String what;
  private final LaneNames lanes;
  private final boolean pipelined;

  /**
   * Describes one. Given several rows of coefficients, a power of two, it splits [0, 1) into as
   * many equal segments, with a polynomial on each.
   *
   * @param coefficients 2 to 13 in a row, each in [0, 1]; they are rounded as a circuit's constants
   *     are
   */
  public Polynomial(StreamSpec spec, double[]... coefficients) {
    this(
        spec,
        new Curve(coefficients, spec, Interval.UNIT, Interval.UNIT),
        "a polynomial",
        1,
        false);
  }

  /** Describes one for any domain and range, in so many lanes. */
  @Internal
  public Polynomial(StreamSpec spec, Curve curve, String what, int lanes, boolean pipelined) {
    this.spec = spec.withoutSobol("a function");
    this.curve = curve;
    this.what = what;
    this.lanes = new LaneNames(lanes);
    this.pipelined = pipelined;
  }

  /**
   * Returns this block with a register after each row of its lattice. Its results are the same, and
   * take a few more cycles.
   */
  public Polynomial pipelined() {
    return new Polynomial(spec, curve, what, lanes.count(), true);
  }

  @Override
  Blueprint elaborate(Seeding seeding) {
    ModuleBuilder m =
        new ModuleBuilder("polynomial")
            .describe(
                "Computes %s, by %s of degree %s.\n%s"
                    .formatted(
                        what,
                        Wording.count(curve.segments(), "Bernstein polynomial"),
                        curve.degree(),
                        StreamPorts.sizes(spec)));
    Receiver in = m.receiver("in");
    List<Signal> shares = lanes.each(lane -> operand(m, in, lanes.of("x", lane)));
    // Stochastic pulses all come at once, so only their own register delays them.
    int lag = !pipelined ? 0 : spec.scheme().hasIndependentPulses() ? 1 : curve.degree() + 1;
    FrameSchedule schedule =
        ResultQueue.schedule(
            new Randomness(m, spec, seeding), spec, in, Encoders.stages(spec, Format.SPREAD), lag);
    Lattice lattice = new Lattice(spec, curve, schedule, pipelined);
    List<PulseStream> frames = lanes.each(lane -> lattice.place(prefix(lane), shares.get(lane)));
    return ResultQueue.finish(
        schedule,
        in,
        frames.get(0).last(),
        lanes.each(
            lane ->
                new ResultQueue.Result(
                    lanes.of("result", lane),
                    "The function's value. Unsigned: 0..%s spans %s."
                        .formatted(spec.length(), curve.range()),
                    ResultQueue.ones(schedule, prefix(lane), frames.get(lane)))));
  }

  private String prefix(int lane) {
    return lanes.count() == 1 ? "" : "lane" + lane + "_";
  }

  private Signal operand(ModuleBuilder m, Receiver in, String name) {
    Signal share = StreamPorts.operand(m, in, name, "The operand.", spec.width(), curve.polarity());
    if (!curve.domain().equals(Interval.UNIT)) {
      m.commentPort(
          name,
          "The operand. %s: its codes span %s, the top left out."
              .formatted(
                  curve.polarity() == Polarity.BIPOLAR ? "Two's complement" : "Unsigned",
                  curve.domain()));
    }
    return share;
  }
}
