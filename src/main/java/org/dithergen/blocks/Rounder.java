package org.dithergen.blocks;

import org.dithergen.Internal;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.numeric.RoundingStream;
import org.dithergen.random.Seeding;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.RounderSpec;

/**
 * One sample a cycle in (in_valid, in_ready, x), and out its value rounded to k bits and saturated
 * (out_valid, out_ready, result). Draw groups of N samples are counted from the reset. With several
 * lanes, a beat has the ports x0, x1, ... and result0, result1, ...
 */
public final class Rounder extends BlockBuilder {
  private final Conversion conversion;

  /** Describes a rounder. */
  public Rounder(RounderSpec spec) {
    this(spec.conversion());
  }

  /** The same with options that a spec does not have. */
  @Internal
  public Rounder(Conversion conversion) {
    this.conversion = conversion;
  }

  @Override
  Blueprint elaborate(Seeding seeding) {
    int bits = conversion.to().format().bits();
    return RoundingStream.converting(
        "rounder",
        "Rounds x / 2^%s to %s bits, saturating.".formatted(conversion.from().bits() - bits, bits),
        conversion,
        seeding);
  }
}
