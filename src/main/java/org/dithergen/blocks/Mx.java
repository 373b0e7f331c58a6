package org.dithergen.blocks;

import org.dithergen.Internal;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.numeric.ScaledStream;
import org.dithergen.random.Seeding;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.MxSpec;
import org.dithergen.spec.ScaleRule;

/**
 * Floating-point samples in (in_valid, in_ready, x), and out OCP Microscaling blocks (out_valid,
 * out_ready, result, scale, out_last), both a beat a cycle. Every 32 samples from the reset on make
 * a scale group, and each of its beats carries its scale. With several lanes, a beat has the ports
 * x0, x1, ... and result0, result1, ...
 */
public final class Mx extends BlockBuilder {
  private final Conversion conversion;

  /** Describes a maker of MX blocks. */
  public Mx(MxSpec spec) {
    this(spec.conversion());
  }

  /** The same with options that a spec does not have. */
  @Internal
  public Mx(Conversion conversion) {
    this.conversion = conversion;
  }

  @Override
  Blueprint elaborate(Seeding seeding) {
    String rule =
        conversion.scaling().orElseThrow().rule() == ScaleRule.NO_CLIP
            ? "The scale is the least that clips no sample."
            : "The scale puts the largest sample in the top binade, where it may be clipped.";
    return ScaledStream.of(
        "mx",
        "Rounds %s to OCP Microscaling blocks: 32 elements of %s, and a scale. %s"
            .formatted(conversion.from(), conversion.to().format(), rule),
        conversion,
        seeding);
  }
}
