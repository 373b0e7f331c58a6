package org.dithergen.blocks;

import org.dithergen.Internal;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.numeric.ScaledStream;
import org.dithergen.number.Scaling;
import org.dithergen.random.Seeding;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.ScaleRule;

/**
 * Floating-point samples in, and out NVFP4's elements with their scales. It has the ports of Mx.
 */
@Internal
public final class Nvfp4 extends BlockBuilder {
  private final Conversion conversion;

  /** Describes a maker of NVFP4. */
  public Nvfp4(Conversion conversion) {
    this.conversion = conversion;
  }

  @Override
  Blueprint elaborate(Seeding seeding) {
    Scaling scaling = conversion.scaling().orElseThrow();
    return ScaledStream.of(
        "nvfp4",
        "Rounds %s to NVFP4: %s elements of e2m1, and a scale of e4m3. The samples must have the tensor's factor in them. %s"
            .formatted(
                conversion.from(),
                scaling.size(),
                scaling.rule() == ScaleRule.NO_CLIP
                    ? "The scale is the least that clips no sample."
                    : "The scale is the nearest to a sixth of the largest sample, which may be clipped."),
        conversion,
        seeding);
  }
}
