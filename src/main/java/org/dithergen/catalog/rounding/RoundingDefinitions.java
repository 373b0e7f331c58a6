package org.dithergen.catalog.rounding;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.catalog.contract.Channels;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.ErrorSweep;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.rounding.Decision;
import org.dithergen.rounding.RoundingPlan;
import org.dithergen.rounding.Strides;
import org.dithergen.spec.Limits;
import org.dithergen.spec.Order;
import org.dithergen.spec.Rounding;
import org.dithergen.spec.SpecException;
import org.dithergen.spec.StochasticMode;
import org.dithergen.support.Words;

/** The defaults and bounds that the blocks which round samples share. */
public final class RoundingDefinitions {
  private static final String UNCUT = "no fraction is longer than the random bits";

  private RoundingDefinitions() {}

  public static Rounding scheme(Choices choices) {
    return choices.get(Parameters.ROUNDING, Rounding.DITHER);
  }

  /** The options of a scheme. */
  public record Tuning(Order order, int randomBits, StochasticMode mode) {}

  public static Tuning tuning(Choices choices, Rounding scheme, int fractionBits) {
    refuseIdleOptions(choices, scheme);
    Tuning tuning =
        new Tuning(
            choices.getAdded(Parameters.ORDER, Order.STRIDE),
            choices.getAdded(
                Parameters.RANDOM_BITS, Decision.usualRandomBits(scheme, fractionBits)),
            choices.getAdded(Parameters.STOCHASTIC_MODE, StochasticMode.C));
    if (tuning.randomBits() >= fractionBits) {
      choices.idle(UNCUT, Parameters.STOCHASTIC_MODE);
    }
    return tuning;
  }

  /** How many channels there are, or with a port how many there may be. */
  public static int channels(Choices choices, Rounding scheme) {
    Channels channels = choices.getAdded(Parameters.CHANNELS, Channels.ONE);
    if (channels.byPort() && scheme.carries()) {
      int most =
          choices.require(
              Parameters.MAX_CHANNELS, "C, since feedback keeps a word for each channel in a RAM");
      return Limits.require("max-channels", most, 2, RoundingPlan.MOST_CHANNELS);
    }
    if (choices.peek(Parameters.MAX_CHANNELS).isPresent()) {
      throw new SpecException(
          "--max-channels sizes the RAM of --scheme feedback with --channels port; drop it here");
    }
    return channels.count().orElse(RoundingPlan.MOST_CHANNELS);
  }

  /** Whether a port marks the end of each pass over the channels. */
  public static boolean marksPasses(Choices choices) {
    return choices.peek(Parameters.CHANNELS).filter(Channels::byPort).isPresent();
  }

  /** The latency, if one is asked for. */
  public static OptionalInt stages(Choices choices) {
    return choices.peek(Parameters.STAGES).stream()
        .mapToInt(count -> choices.get(Parameters.STAGES, count))
        .findFirst();
  }

  /** Refuses the options of random bits for a scheme that draws none. */
  public static void refuseIdleOptions(Choices choices, Rounding scheme) {
    for (Parameter<?> option : List.of(Parameters.RANDOM_BITS, Parameters.STOCHASTIC_MODE)) {
      choices.peek(option).ifPresent(given -> Decision.requireRandom(scheme, option.option()));
    }
  }

  /** Records the parameters that a stream's decision makes no use of. */
  public static void recordIdle(Choices choices, Decision decision) {
    String reason =
        decision.fractionBits() == 0
            ? "no bits are rounded away"
            : Words.of(decision.scheme()) + " rounds each sample by itself";
    if (decision.position() == Decision.Position.NONE) {
      choices.idle(reason, Parameters.LENGTH, Parameters.STRIDE);
      choices.idle(
          reason + (marksPasses(choices) ? ", and in_last is ignored" : ""), Parameters.CHANNELS);
    }
    if (decision.fractionBits() == 0) {
      choices.idle(reason, Parameters.ROUNDING, Parameters.ORDER, Parameters.RANDOM_BITS);
    }
    if (decision.position() == Decision.Position.CARRIED) {
      choices.idle("feedback has no indices", Parameters.STRIDE);
    }
    if (decision.cutBits() == 0) {
      choices.idle(UNCUT, Parameters.STOCHASTIC_MODE);
    }
  }

  /** The stride, which another order must not be given. */
  public static int stride(Choices choices, Order order, int length) {
    return switch (order) {
      case STRIDE -> choices.get(Parameters.STRIDE, Strides.of(length).left());
      case SHUFFLED, NESTED -> {
        if (choices.peek(Parameters.STRIDE).isPresent()) {
          throw new SpecException("--stride applies only to --order stride; drop one of them");
        }
        yield 1;
      }
    };
  }

  /** Two bits to round away, in draw groups of four. */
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
        RoundingDefinitions::suited);
  }

  /** Every scheme, in each order where N allows. */
  public static List<Settings> onSignals(Settings given, int usualLength) {
    List<Rounding> all =
        List.of(
            Rounding.NEAREST,
            Rounding.NEAREST_EVEN,
            Rounding.TOWARD_ZERO,
            Rounding.STOCHASTIC,
            Rounding.DITHER,
            Rounding.SYSTEMATIC,
            Rounding.FEEDBACK);
    boolean shuffles =
        Integer.bitCount(given.get(Parameters.LENGTH).orElse(usualLength)) == 1
            && given.get(Parameters.STRIDE).isEmpty();
    return errorSweep().eachScheme(given, all).stream()
        .flatMap(
            each ->
                (each.get(Parameters.ROUNDING).orElseThrow().hasIndices() && shuffles)
                        || each.values().containsKey(Parameters.ORDER.name())
                    ? each.each(Parameters.ORDER.name(), List.of(Order.values())).stream()
                    : Stream.of(each))
        .toList();
  }

  /** Why running every entropy word would not give the exact bias. */
  public static Optional<String> biasObstacle(RoundingPlan plan) {
    if (plan.marked()) {
      return Optional.of(
          "--bias needs a fixed number of channels; drop --channels port, on which no sample's mean depends");
    }
    return Optional.of(
            "--bias enumerates the entropy port, which this scheme cannot have with channels; drop --channels, on which no sample's mean depends")
        .filter(unused -> plan.channels() > 1 && plan.decision().scheme().hasIndices());
  }

  /** Without the options that the scheme has no use for. With none given, it is a random one. */
  public static Settings suited(Settings given) {
    Rounding scheme = given.get(Parameters.ROUNDING).orElse(Rounding.SYSTEMATIC);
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
