package org.dithergen.blocks;

import java.util.List;
import java.util.Locale;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Signal;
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
  Blueprint elaborate() {
    int length = spec.length();
    ModuleBuilder m =
        new ModuleBuilder("encoder")
            .describe(
                "Encodes x as a %s frame of %s pulses.\n%s"
                    .formatted(
                        format.name().toLowerCase(Locale.ROOT),
                        length,
                        Encoders.numbers(spec, Polarity.UNIPOLAR)));
    Receiver in = m.receiver("in");
    Signal x = in.data("x", spec.width());
    Pipeline pipeline =
        new Pipeline(
            m, spec, in.fire(), Encoders.stages(spec, format), Encoders.dividerSteps(spec), length);
    in.ready(pipeline.free());
    Signal pulse = Encoders.place(pipeline, 0, "x", pipeline.operand("x", x, spec), format);
    pipeline.stage(0).registered("pulse", pulse).send(m, length);
    List<Blueprint.Draw> draws = pipeline.random.finish();
    return new Blueprint(m.build(), pipeline.lastStart() + 2, pipeline.interval(), draws);
  }
}
