package org.dithergen.spec;

import static java.util.Objects.requireNonNull;

import java.util.OptionalInt;
import java.util.function.Consumer;
import org.dithergen.Internal;

/**
 * The parameters of a floating-point converter. Options that do not go together are refused when a
 * builder or a model gets the spec, so they may be set in any order.
 */
public final class ConverterSpec {
  /** A block's length, unless it is chosen. */
  @Internal public static final int USUAL_LENGTH = 256;

  private static final int FEWEST_USUAL_RANDOM_BITS = 8;

  private final FloatFormat from;
  private final FloatFormat to;
  private final Rounding scheme;
  // These are written only in a fresh copy.
  private Order order;
  private int length = USUAL_LENGTH;
  private OptionalInt stride = OptionalInt.empty();
  private int randomBits;
  private StochasticMode mode = StochasticMode.C;
  private boolean saturates;
  private int channels = 1;
  private int lanes = 1;
  private long seed = 1;
  private Entropy entropy = Entropy.LFSR;
  private int lfsrBits = Limits.USUAL_LFSR_BITS;

  private ConverterSpec(FloatFormat from, FloatFormat to, Rounding scheme) {
    this.from = from;
    this.to = to;
    this.scheme = scheme;
    order = scheme.hasIndices() ? Order.SHUFFLED : Order.STRIDE;
    randomBits = Math.max(FEWEST_USUAL_RANDOM_BITS, from.mantissaBits() - to.mantissaBits());
  }

  /**
   * Returns a spec with blocks of 256, shuffled where the scheme has indices, as many random bits
   * as a normal number loses but at least 8, internal generators and seed 1.
   *
   * @throws SpecException if the conversion loses nothing
   */
  public static ConverterSpec of(FloatFormat from, FloatFormat to, Rounding scheme) {
    return ofElements(from, to, scheme).requireLoss();
  }

  /**
   * As {@link #of}, for the elements of an {@link MxSpec}. Any two formats will do, since a block's
   * scale can change a sample that the elements' format holds.
   */
  public static ConverterSpec ofElements(FloatFormat from, FloatFormat to, Rounding scheme) {
    return new ConverterSpec(from, to, scheme);
  }

  /** Returns this spec, if a converter would have anything to round. */
  @Internal
  public ConverterSpec requireLoss() {
    if (to.holds(from)) {
      throw new SpecException(
          "%s holds every value of %s, so there is nothing to round; choose a narrower --to, or a wider --from"
              .formatted(to, from));
    }
    return this;
  }

  /** Returns this spec with N samples in a block: 1..2^20, and a power of two if it is shuffled. */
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
    copy.channels = channels;
    copy.lanes = lanes;
    copy.seed = seed;
    copy.entropy = entropy;
    copy.lfsrBits = lfsrBits;
    change.accept(copy);
    return copy;
  }

  /** Returns the format of the samples. */
  public FloatFormat from() {
    return from;
  }

  /** Returns the format of the results. */
  public FloatFormat to() {
    return to;
  }

  /** Whether overflow gives the largest number, by choice or for want of any other code. */
  @Internal
  public boolean saturates() {
    return saturates || to.specials() == FloatFormat.Specials.NONE;
  }

  /** How its beats are rounded. The fraction is the longest that any sample has. */
  @Internal
  public RoundingPlan plan() {
    Limits.length(length);
    Limits.require("random-bits", randomBits, 1, Decision.MOST_RANDOM_BITS);
    int step = order == Order.SHUFFLED ? 1 : stride.orElseGet(() -> Strides.of(length).left());
    Strides.require(step, length);
    int lost = from.mantissaBits() - to.mantissaBits() + Math.max(0, from.bias() - to.bias());
    return new RoundingPlan(
            Decision.of(scheme, order, randomBits, randomBits, mode, length, step),
            channels,
            lanes,
            seed,
            entropy,
            lfsrBits)
        .withFractionBits(Math.max(1, lost));
  }
}
