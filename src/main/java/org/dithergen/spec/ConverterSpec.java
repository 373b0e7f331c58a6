package org.dithergen.spec;

import static java.util.Objects.requireNonNull;

import java.util.OptionalInt;
import java.util.function.Consumer;
import org.dithergen.Internal;
import org.dithergen.number.Arithmetic;
import org.dithergen.number.Destination;
import org.dithergen.rounding.Conversion;
import org.dithergen.rounding.Decision;
import org.dithergen.rounding.RoundingPlan;
import org.dithergen.rounding.Strides;

/**
 * The parameters of a converter from one number format to another. Options that do not go together
 * are refused when a builder or a model gets the spec, so they may be set in any order.
 */
public final class ConverterSpec {
  /** A draw group's length, unless it is chosen. */
  @Internal public static final int USUAL_LENGTH = 256;

  private static final int FEWEST_USUAL_RANDOM_BITS = 8;

  private final NumberFormat from;
  private final NumberFormat to;
  private final Rounding scheme;
  // These are written only in a fresh copy.
  private Order order;
  private int length = USUAL_LENGTH;
  private OptionalInt stride = OptionalInt.empty();
  private int randomBits;
  private StochasticMode mode = StochasticMode.C;
  private boolean saturates;
  private OptionalInt stages = OptionalInt.empty();
  private boolean flags;
  private int channels = 1;
  private int lanes = 1;
  private long seed = 1;
  private Entropy entropy = Entropy.LFSR;
  private int lfsrBits = Limits.USUAL_LFSR_BITS;

  private ConverterSpec(NumberFormat from, NumberFormat to, Rounding scheme) {
    this.from = from;
    this.to = to;
    this.scheme = scheme;
    order = scheme.hasIndices() ? Order.SHUFFLED : Order.STRIDE;
    randomBits = usualRandomBits(from, to);
  }

  /** See {@link #of}. */
  @Internal
  public static int usualRandomBits(NumberFormat from, NumberFormat to) {
    int lost = from.precision() - to.either(FloatFormat::precision, fixed -> 1);
    return Math.min(Decision.MOST_RANDOM_BITS, Math.max(FEWEST_USUAL_RANDOM_BITS, lost));
  }

  /**
   * Returns a spec with draw groups of 256, shuffled where the scheme has indices, internal
   * generators and seed 1. It has as many random bits as a normal number loses, or a number from 1
   * up on its way to an integer, but 8 to 32.
   */
  public static ConverterSpec of(NumberFormat from, NumberFormat to, Rounding scheme) {
    return new ConverterSpec(from, to, scheme);
  }

  /** The same for two floating-point formats. */
  public static ConverterSpec of(FloatFormat from, FloatFormat to, Rounding scheme) {
    return new ConverterSpec(from, to, scheme);
  }

  /**
   * Returns this spec with N samples in a draw group: 1..2^20, and a power of two unless the order
   * is the stride.
   */
  public ConverterSpec withLength(int samples) {
    return varied(copy -> copy.length = samples);
  }

  /** Returns this spec with its indices in another order. */
  public ConverterSpec withOrder(Order newOrder) {
    return varied(copy -> copy.order = requireNonNull(newOrder));
  }

  /** Returns this spec with its indices in strides of this size, which is coprime to N. */
  public ConverterSpec withStride(int size) {
    return withOrder(Order.STRIDE).varied(copy -> copy.stride = OptionalInt.of(size));
  }

  /** Returns this spec with each fraction cut to 1..32 bits, by this rule. */
  public ConverterSpec withRandomBits(int count, StochasticMode rule) {
    return varied(
        copy -> {
          copy.randomBits = count;
          copy.mode = requireNonNull(rule);
        });
  }

  /** Returns this spec with overflow and infinity giving the largest number, or not. */
  public ConverterSpec withSaturation(boolean saturate) {
    return varied(copy -> copy.saturates = saturate);
  }

  /** Returns this spec for so many interleaved signals: beat i belongs to channel i mod C. */
  public ConverterSpec withChannels(int count) {
    return varied(copy -> copy.channels = count);
  }

  /** Returns this spec with so many samples in a beat, each of a signal of its own. */
  public ConverterSpec withLanes(int count) {
    return varied(copy -> copy.lanes = count);
  }

  /** Returns this spec with a latency of 1..32 cycles, and the same results. */
  public ConverterSpec withStages(int count) {
    return varied(copy -> copy.stages = OptionalInt.of(count));
  }

  /** Returns this spec with or without outputs for the status flags. */
  public ConverterSpec withFlags(boolean present) {
    return varied(copy -> copy.flags = present);
  }

  /** Returns this spec with another seed. */
  public ConverterSpec withSeed(long newSeed) {
    return varied(copy -> copy.seed = newSeed);
  }

  /** Returns this spec with its random bits from internal generators, or from a port. */
  public ConverterSpec withEntropy(Entropy source) {
    return varied(copy -> copy.entropy = requireNonNull(source));
  }

  /** Returns this spec with generators of at least so many bits, which fewer seeds share. */
  public ConverterSpec withLfsrBits(int least) {
    return varied(copy -> copy.lfsrBits = least);
  }

  private ConverterSpec varied(Consumer<ConverterSpec> change) {
    ConverterSpec copy = new ConverterSpec(from, to, scheme);
    copy.order = order;
    copy.length = length;
    copy.stride = stride;
    copy.randomBits = randomBits;
    copy.mode = mode;
    copy.saturates = saturates;
    copy.stages = stages;
    copy.flags = flags;
    copy.channels = channels;
    copy.lanes = lanes;
    copy.seed = seed;
    copy.entropy = entropy;
    copy.lfsrBits = lfsrBits;
    change.accept(copy);
    return copy;
  }

  /** Returns the format of the samples, which must be floating point. */
  public FloatFormat from() {
    return floating(from);
  }

  /** Returns the format of the results, which must be floating point. */
  public FloatFormat to() {
    return floating(to);
  }

  private static FloatFormat floating(NumberFormat format) {
    if (format instanceof FloatFormat floating) {
      return floating;
    }
    throw new SpecException(
        format + " is not a floating-point format; keep the format that you gave this spec");
  }

  /** What a converter's hardware and model are made from. */
  @Internal
  public Conversion conversion() {
    return asGiven().simplified();
  }

  /** With the scheme even if the formats leave nothing to round, as a scale may. */
  @Internal
  public Conversion asGiven() {
    Limits.length(length);
    Limits.require("random-bits", randomBits, 1, Decision.MOST_RANDOM_BITS);
    int step = order != Order.STRIDE ? 1 : stride.orElseGet(() -> Strides.of(length).left());
    Strides.require(step, length);
    Decision decision = Decision.of(scheme, order, randomBits, randomBits, mode, length, step);
    return new Conversion(
        from,
        new Destination(to, saturates),
        new RoundingPlan(decision, channels, lanes, seed, entropy, lfsrBits)
            .withFractionBits(longestFraction()),
        stages,
        flags);
  }

  /**
   * None if no sample is rounded. One that can only overflow counts as rounded, since the scheme
   * decides what it gives.
   */
  private int longestFraction() {
    int longest = Arithmetic.none(from).longestFraction(to);
    return to instanceof FixedFormat || to.holds(from) ? longest : Math.max(1, longest);
  }
}
