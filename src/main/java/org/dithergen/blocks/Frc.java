package org.dithergen.blocks;

import java.util.List;
import org.dithergen.Internal;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.common.LaneNames;
import org.dithergen.blocks.numeric.Ports;
import org.dithergen.blocks.numeric.RoundingLane;
import org.dithergen.blocks.numeric.RoundingStream;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.blocks.signal.FrcLane;
import org.dithergen.blocks.signal.Thresholds;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Pipeline;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Generator;
import org.dithergen.random.Seeding;
import org.dithergen.signal.FrameRate;
import org.dithergen.spec.Entropy;
import org.dithergen.spec.FixedFormat;

/** Frame-rate control: shows more levels than a display has, by a pattern in space and time. */
@Internal
public final class Frc extends BlockBuilder {
  private final FrameRate control;

  /** Describes the block. */
  public Frc(FrameRate control) {
    this.control = control;
  }

  @Override
  Blueprint elaborate(Seeding seeding) {
    ModuleBuilder m =
        new ModuleBuilder("frc")
            .describe(
                "Rounds pixels from %s bits to %s, so that each keeps its mean over %s frames.%s"
                    .formatted(
                        control.width(),
                        control.bits(),
                        control.period(),
                        control.fullScale()
                            ? " They are first scaled, so that only white gives white."
                            : ""));
    LaneNames lanes = new LaneNames(control.colours());
    Receiver in = m.receiver("in");
    List<Signal> samples =
        lanes.each(
            lane -> {
              String port = lanes.of("x", lane);
              m.comment(
                  lanes.owner(lane)
                      + " sample. "
                      + Ports.layout(
                          FixedFormat.of(control.width(), false, control.width() - control.bits()),
                          port));
              return in.data(port, control.width());
            });
    m.comment("High with a frame's first pixel.");
    Signal first = in.data("in_first", 1);
    m.comment("High with a line's last pixel.");
    Signal last = in.data("in_last", 1);
    Pipeline pipeline = m.pipeline(in, m.sender("out"));
    Randomness random =
        new Randomness(m, Entropy.LFSR, control.seed(), control.lfsrBits(), seeding);

    m.section("The pixel's threshold, which its colours share");
    Signal draw =
        random.stream("start", Generator.Rate.FRAME, 0, m.constant(1, 0), 0, 1)
            .take("draw", control.thresholdBits());
    Signal threshold =
        new Thresholds(
                m,
                control.thresholdBits(),
                m.wire("accept", pipeline.advance()),
                random.loading(),
                first,
                last)
            .place(control.mask(), draw);

    m.section("Round, and hand the result over");
    Module module = FrcLane.of(control);
    List<Instance> units =
        lanes.each(
            lane ->
                m.instance(lanes.of(RoundingStream.LANE, lane), module)
                    .connect(Pipeline.ENABLE, pipeline.enable())
                    .connect(RoundingLane.SAMPLE, samples.get(lane))
                    .connect("threshold", threshold));
    pipeline.skip(module.stages().latency());
    for (int lane = 0; lane < units.size(); lane++) {
      String port = lanes.of("result", lane);
      m.comment(
          lanes.owner(lane)
              + " rounded sample. "
              + Ports.layout(FixedFormat.of(control.bits(), false, 0), port));
      pipeline.output(port, pipeline.now(units.get(lane).output(RoundingLane.RESULT)));
    }
    m.comment("As in_first was with this pixel.");
    pipeline.output("out_first", first);
    m.comment("As in_last was with this pixel.");
    pipeline.output("out_last", last);
    int latency = pipeline.end();
    List<Blueprint.Draw> draws = random.finish();
    return new Blueprint(m.build(), latency, 1, draws);
  }
}
