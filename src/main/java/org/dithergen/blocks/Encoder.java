package org.dithergen.blocks;

import java.util.List;
import java.util.Locale;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.blocks.stream.Encoders;
import org.dithergen.blocks.stream.FrameSchedule;
import org.dithergen.blocks.stream.StreamPorts;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Seeding;
import org.dithergen.spec.Format;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.StreamSpec;

/** An operand in (in_valid, in_ready, x), a frame out (pulse_valid, pulse, pulse_last). */
public final class Encoder extends BlockBuilder {
  private final StreamSpec spec;
  private final Format format;

  /** Describes an encoder. */
  public Encoder(StreamSpec spec, Format format) {
    this.spec = spec;
    this.format = format;
  }

  @Override
  Blueprint elaborate(Seeding seeding) {
    int length = spec.length();
    ModuleBuilder m =
        new ModuleBuilder("encoder")
            .describe(
                "Encodes x as a %s frame of %s pulses.\n%s"
                    .formatted(
                        format.name().toLowerCase(Locale.ROOT), length, StreamPorts.sizes(spec)));
    Receiver in = m.receiver("in");
    Signal x = StreamPorts.operand(m, in, "x", "The operand.", spec.width(), Polarity.UNIPOLAR);
    FrameSchedule schedule =
        new FrameSchedule(
            new Randomness(m, spec, seeding),
            spec,
            in,
            Encoders.stages(spec, format),
            Encoders.dividerSteps(spec),
            length);
    schedule.ready(in, schedule.free());
    Signal pulse = Encoders.place(schedule, "x", x, spec, format);
    schedule
        .stage(0)
        .registered("pulse", pulse)
        .send(m, length, "a frame with about " + length + " * x / 2^" + spec.width() + " ones");
    List<Blueprint.Draw> draws = schedule.random.finish();
    return new Blueprint(m.build(), schedule.lastStart() + 2, schedule.interval(), draws);
  }
}
