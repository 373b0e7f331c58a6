package org.dithergen.catalog.rounding;

import java.util.List;
import java.util.OptionalDouble;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.ErrorSweep;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.spec.Decision;
import org.dithergen.spec.Order;
import org.dithergen.spec.Rounding;
import org.dithergen.spec.StochasticMode;

/** The defaults and bounds that the blocks which round samples share. */
public final class RoundingFamily {
  private RoundingFamily() {}

  public static Rounding scheme(Choices choices) {
    return choices.get(Parameters.ROUNDING, Rounding.DITHER);
  }

  /** The options of a scheme. */
  public record Tuning(Order order, int randomBits, StochasticMode mode) {}

  public static Tuning tuning(Choices choices, Rounding scheme, int fractionBits) {
    for (Parameter<?> option : List.of(Parameters.RANDOM_BITS, Parameters.STOCHASTIC_MODE)) {
      choices.peek(option).ifPresent(given -> Decision.requireRandom(scheme, option.option()));
    }
    return new Tuning(
        choices.getAdded(Parameters.ORDER, Order.STRIDE),
        choices.getAdded(Parameters.RANDOM_BITS, fractionBits),
        choices.getAdded(Parameters.STOCHASTIC_MODE, StochasticMode.C));
  }

  /** Two bits to round away, in blocks of four. */
  public static Settings proofSizes(Settings given) {
    int bits = given.get(Parameters.BITS).orElse(1);
    // Random bits that are given should leave some to be cut.
    int fraction =
        2 + given.get(Parameters.RANDOM_BITS).filter(count -> count > 0 && count < 8).orElse(0);
    return given
        .orElse(Parameters.WIDTH, Math.max(3, bits + fraction))
        .orElse(Parameters.LENGTH, 4)
        .orElse(Parameters.BITS, bits);
  }

  public static ErrorSweep errorSweep() {
    return new ErrorSweep(
        List.of(Rounding.NEAREST, Rounding.STOCHASTIC, Rounding.DITHER, Rounding.SYSTEMATIC),
        Settings.NONE,
        false,
        RoundingFamily::suited);
  }

  private static Settings suited(Settings given) {
    Rounding scheme = given.get(Parameters.ROUNDING).orElseThrow();
    Settings settings = scheme.hasIndices() ? given : given.without(Parameters.ORDER);
    return scheme.isRandom()
        ? settings
        : settings.without(Parameters.RANDOM_BITS).without(Parameters.STOCHASTIC_MODE);
  }

  /** Of one sample, apart from saturation. */
  public static Bounds bounds(Rounding scheme, Decision decision) {
    return switch (scheme) {
      case NEAREST, NEAREST_EVEN -> bounds(0.5, 0.5);
      case TOWARD_ZERO -> bounds(1, 1);
      case STOCHASTIC, SYSTEMATIC, FEEDBACK -> bounds(cutBias(decision), 1);
      case DITHER ->
          bounds(decision.fractionBits() == 0 ? 0 : cutBias(decision) + ditherBias(decision), 1);
    };
  }

  /** The most that cutting a fraction to R bits changes it. */
  private static double cutBias(Decision decision) {
    double step = Math.scalb(1.0, -decision.randomBits());
    return decision.cutBits() == 0
        ? 0
        : switch (decision.mode()) {
          case A -> step - Math.scalb(1.0, -decision.fractionBits());
          case B, C -> step / 2;
        };
  }

  private static Bounds bounds(double bias, double worst) {
    return new Bounds("result steps", bias, OptionalDouble.of(worst));
  }

  /**
   * δ meets a word of finite length, and unless N is a power of two the offset is not quite
   * uniform.
   */
  private static double ditherBias(Decision decision) {
    return (decision.sampleBits() == 0 ? 0 : Math.scalb(1.0, -decision.sampleBits()))
        + (Integer.bitCount(decision.length()) == 1 ? 0 : Math.scalb(1.0, -decision.offsetBits()));
  }
}
