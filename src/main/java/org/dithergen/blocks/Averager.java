package org.dithergen.blocks;

import java.util.List;
import org.dithergen.Internal;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.blocks.stream.Encoders;
import org.dithergen.blocks.stream.FrameSchedule;
import org.dithergen.blocks.stream.ResultQueue;
import org.dithergen.blocks.stream.Selectors;
import org.dithergen.blocks.stream.Stage;
import org.dithergen.blocks.stream.StreamPorts;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;
import org.dithergen.random.Seeding;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.Slots;
import org.dithergen.spec.StreamSpec;

/**
 * The complete averager: operands in (in_valid, in_ready, x, y), and out the number of ones in a
 * MUX between their unary frames (out_valid, out_ready, result), which stands for (x + y) / 2.
 */
public final class Averager extends BlockBuilder {
  private final StreamSpec spec;
  private final Polarity polarity;
  private final Slots slots;

  /** Describes an averager of unsigned operands. */
  public Averager(StreamSpec spec) {
    this(spec, Polarity.UNIPOLAR);
  }

  /** Describes an averager. */
  public Averager(StreamSpec spec, Polarity polarity) {
    this(spec, polarity, Slots.plain(spec.length()));
  }

  /** Describes one whose frames have these slots. */
  @Internal
  public Averager(StreamSpec spec, Polarity polarity, Slots slots) {
    this.slots = slots;
    this.spec = spec;
    this.polarity = polarity;
  }

  @Override
  Blueprint elaborate(Seeding seeding) {
    ModuleBuilder m =
        new ModuleBuilder("averager")
            .describe(
                "Averages x and y: result counts the ones in a frame that takes half its pulses from each.\n"
                    + StreamPorts.sizes(spec, slots));
    Receiver in = m.receiver("in");
    Signal xCode = StreamPorts.operand(m, in, "x", "The first term.", spec.width(), polarity);
    Signal yCode = StreamPorts.operand(m, in, "y", "The second term.", spec.width(), polarity);
    FrameSchedule schedule =
        ResultQueue.schedule(new Randomness(m, spec, seeding), spec, slots, in, 1);
    FrameSchedule.Operand x = schedule.operand("x", xCode, spec);
    FrameSchedule.Operand y = schedule.operand("y", yCode, spec);
    Stage stage = schedule.stage(0);
    List<Signal> frames =
        switch (spec.scheme()) {
          case SYSTEMATIC -> oppositelyRounded(stage, x, y);
          case STOCHASTIC, DETERMINISTIC, DITHER, SOBOL ->
              List.of(Encoders.unary(schedule, 0, "x", x), Encoders.unary(schedule, 0, "y", y));
        };
    Signal average = Selectors.average(stage, spec.scheme(), frames.get(0), frames.get(1));
    String result = "The average. " + StreamPorts.count(spec.length(), polarity);
    return ResultQueue.count(schedule, in, stage.registered("mixed", average), result);
  }

  /** Opposite offsets make the two rounding errors cancel as far as they can. */
  private List<Signal> oppositelyRounded(
      Stage stage, FrameSchedule.Operand x, FrameSchedule.Operand y) {
    Signal offset = stage.perFrame().take("offset", Precision.fractionBits(spec.width(), slots));
    return List.of(
        Encoders.rounded(stage, "x", spec, x.at(0), offset),
        Encoders.rounded(stage, "y", spec, y.at(0), offset.not()));
  }
}
