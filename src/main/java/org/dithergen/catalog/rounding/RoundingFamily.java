package org.dithergen.catalog.rounding;

import java.util.List;
import java.util.OptionalDouble;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.ErrorSweep;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.spec.RounderSpec;
import org.dithergen.spec.Rounding;

/** The defaults and bounds that the blocks which round samples share. */
public final class RoundingFamily {
  private RoundingFamily() {}

  public static Rounding scheme(Choices choices) {
    return choices.get(Parameters.ROUNDING, Rounding.DITHER);
  }

  /** Two bits to round away, in blocks of four. */
  public static Settings proofSizes(Settings given) {
    int bits = given.get(Parameters.BITS).orElse(1);
    return given
        .orElse(Parameters.WIDTH, Math.max(3, bits + 2))
        .orElse(Parameters.LENGTH, 4)
        .orElse(Parameters.BITS, bits);
  }

  public static ErrorSweep errorSweep() {
    return new ErrorSweep(
        List.of(Rounding.NEAREST, Rounding.STOCHASTIC, Rounding.DITHER, Rounding.SYSTEMATIC),
        Settings.NONE,
        false);
  }

  /** Of one sample, apart from saturation. */
  public static Bounds bounds(RounderSpec spec) {
    return switch (spec.scheme()) {
      case NEAREST -> bounds(0.5, 0.5);
      case STOCHASTIC, SYSTEMATIC -> bounds(0, 1);
      case DITHER -> bounds(spec.fractionBits() == 0 ? 0 : ditherBias(spec), 1);
    };
  }

  private static Bounds bounds(double bias, double worst) {
    return new Bounds("result steps", bias, OptionalDouble.of(worst));
  }

  /**
   * δ meets a word of finite length, and unless N is a power of two the offset is not quite
   * uniform.
   */
  private static double ditherBias(RounderSpec spec) {
    return (spec.sampleBits() == 0 ? 0 : Math.scalb(1.0, -spec.sampleBits()))
        + (Integer.bitCount(spec.length()) == 1 ? 0 : Math.scalb(1.0, -spec.offsetBits()));
  }
}
