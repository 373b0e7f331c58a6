package org.dithergen.blocks;

import org.dithergen.Internal;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.blocks.stream.Encoders;
import org.dithergen.blocks.stream.FrameSchedule;
import org.dithergen.blocks.stream.PulseStream;
import org.dithergen.blocks.stream.ResultQueue;
import org.dithergen.blocks.stream.Stage;
import org.dithergen.blocks.stream.StreamPorts;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Seeding;
import org.dithergen.spec.Format;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.Slots;
import org.dithergen.spec.StreamSpec;

/**
 * The complete multiplier: operands in (in_valid, in_ready, x, y), and out the number of ones in
 * unary(x) AND spread(y) (out_valid, out_ready, result).
 */
public final class Multiplier extends BlockBuilder {
  private final StreamSpec spec;
  private final Polarity polarity;
  private final Slots slots;

  /** Describes a multiplier of unsigned operands. */
  public Multiplier(StreamSpec spec) {
    this(spec, Polarity.UNIPOLAR);
  }

  /** Describes a multiplier. */
  public Multiplier(StreamSpec spec, Polarity polarity) {
    this(spec, polarity, Slots.plain(spec.length()));
  }

  /** Describes one whose frames have these slots. */
  @Internal
  public Multiplier(StreamSpec spec, Polarity polarity, Slots slots) {
    this.slots = slots;
    this.spec = spec;
    this.polarity = polarity;
  }

  @Override
  Blueprint elaborate(Seeding seeding) {
    ModuleBuilder m =
        new ModuleBuilder("multiplier")
            .describe(
                "Multiplies x by y: result counts the ones in the product of x's unary frame and y's spread frame.\n"
                    + StreamPorts.sizes(spec, slots));
    Receiver in = m.receiver("in");
    Signal x = StreamPorts.operand(m, in, "x", "The first factor.", spec.width(), polarity);
    Signal y = StreamPorts.operand(m, in, "y", "The second factor.", spec.width(), polarity);
    FrameSchedule schedule =
        ResultQueue.schedule(
            new Randomness(m, spec, seeding),
            spec,
            slots,
            in,
            Encoders.stages(spec, slots, Format.SPREAD));
    Signal unary = Encoders.place(schedule, "x", x, spec, Format.UNARY);
    Signal spread = Encoders.place(schedule, "y", y, spec, Format.SPREAD);
    String result = "The product. " + StreamPorts.count(spec.length(), polarity);
    return ResultQueue.count(schedule, in, product(schedule.stage(0), unary, spread), result);
  }

  private PulseStream product(Stage stage, Signal unary, Signal spread) {
    if (!slots.arePlain()) {
      return stage.registered(
          "product", polarity == Polarity.BIPOLAR ? unary.xor(spread).not() : unary.and(spread));
    }
    return PulseStream.from(
        stage
            .m()
            .instance("product", new AndMultiplier(spec.length(), polarity).build())
            .connect("in_valid", stage.timer().active())
            .connect("x", unary)
            .connect("y", spread)
            .connect("in_last", stage.timer().last()));
  }
}
