package org.dithergen.blocks;

import java.util.List;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.common.Delays;
import org.dithergen.blocks.floating.Aligned;
import org.dithergen.blocks.floating.Alignment;
import org.dithergen.blocks.floating.FloatPipeline;
import org.dithergen.blocks.floating.FloatPorts;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.ConverterSpec;
import org.dithergen.spec.RoundingPlan;

/**
 * One floating-point sample a cycle in (in_valid, in_ready, x), and out its value rounded to a
 * narrower format (out_valid, out_ready, result). Blocks of N samples are counted from the reset.
 * With several lanes, a beat has the ports x0, x1, ... and result0, result1, ...
 */
public final class Converter extends BlockBuilder {
  private final ConverterSpec spec;
  private final RoundingPlan plan;

  /** Describes a converter. */
  public Converter(ConverterSpec spec) {
    this.spec = spec.requireLoss();
    this.plan = spec.plan();
  }

  @Override
  Blueprint elaborate() {
    ModuleBuilder m =
        new ModuleBuilder("converter")
            .describe(
                "Rounds %s to %s%s. "
                        .formatted(spec.from(), spec.to(), spec.saturates() ? ", saturating" : "")
                    + FloatPorts.scheme(plan));
    FloatPipeline pipeline = new FloatPipeline(m, spec, plan);
    Signal enable = pipeline.enable;

    m.section("Lay each sample out in the result's format");
    Alignment alignment = new Alignment(spec);
    List<Aligned> aligned =
        pipeline.lanes.each(
            lane ->
                alignment.place(
                    m, pipeline.lanes.of("align", lane), enable, pipeline.samples.get(lane)));
    pipeline.round(
        aligned,
        Delays.flag(m, "aligning", pipeline.in.valid(), alignment.depth(), enable),
        "rounded sample");

    List<Blueprint.Draw> draws =
        pipeline.random.finish(word -> Delays.data(m, "entropy", word, alignment.depth(), enable));
    return new Blueprint(m.build(), alignment.depth() + pipeline.depth(), 1, draws);
  }
}
