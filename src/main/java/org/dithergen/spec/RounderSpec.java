package org.dithergen.spec;

import static java.util.Objects.requireNonNull;

import java.util.OptionalInt;
import org.dithergen.Internal;
import org.dithergen.number.Destination;
import org.dithergen.rounding.Conversion;
import org.dithergen.rounding.Decision;
import org.dithergen.rounding.RoundingPlan;
import org.dithergen.rounding.Strides;

/**
 * The parameters of a rounder.
 *
 * @param width W, the bits of a sample: 1..63
 * @param bits k, how many of them stand before the point: 1..W
 * @param length N, the samples of a draw group: 1..2^20
 * @param stride the step from one sample's index to the next, coprime to N
 * @param signed whether samples and results are two's complement
 * @param lfsrBits the least degree of each generator: 1..127
 * @param randomBits R, the bits of the fraction that meet random ones: 1..32, and usually W - k or
 *     else 32
 * @param mode how the fraction is cut to R bits
 * @param channels C, the signals that take turns on each lane, each with its own draw groups:
 *     1..2^24
 * @param lanes L, the samples of a beat: 1..256
 * @param stages the latency, 1..32; if there is none, the scheme decides it
 * @param flags whether an output says that a result has saturated
 */
public record RounderSpec(
    Rounding scheme,
    int width,
    int bits,
    int length,
    int stride,
    boolean signed,
    long seed,
    Entropy entropy,
    int lfsrBits,
    Order order,
    int randomBits,
    StochasticMode mode,
    int channels,
    int lanes,
    OptionalInt stages,
    boolean flags) {
  /** The widest sample. */
  @Internal public static final int MOST_BITS = 63;

  /** Refuses a parameter that is out of range. Later releases may add components. */
  @Internal
  public RounderSpec {
    requireNonNull(scheme);

    Limits.require(
        "with width " + width + ", bits", bits, 1, Limits.require("width", width, 1, MOST_BITS));
    Conversion.requireStages(stages);
    Strides.require(stride, Limits.length(length));
    RoundingPlan.check(
        Decision.of(scheme, order, width - bits, randomBits, mode, length, stride),
        channels,
        lanes,
        entropy,
        lfsrBits);
  }

  /** Makes a spec whose other components have their usual values. */
  public RounderSpec(
      Rounding scheme,
      int width,
      int bits,
      int length,
      int stride,
      boolean signed,
      long seed,
      Entropy entropy) {
    this(
        scheme,
        width,
        bits,
        length,
        stride,
        signed,
        seed,
        entropy,
        Limits.USUAL_LFSR_BITS,
        Order.STRIDE,
        Decision.usualRandomBits(scheme, width - bits),
        StochasticMode.C,
        1,
        1,
        OptionalInt.empty(),
        false);
  }

  /** Returns an unsigned spec with a good stride, internal generators and seed 1. */
  public static RounderSpec of(Rounding scheme, int width, int bits, int length) {
    return new RounderSpec(
        scheme, width, bits, length, Strides.of(length).left(), false, 1, Entropy.LFSR);
  }

  /** Returns this spec with another seed. */
  public RounderSpec withSeed(long newSeed) {
    return varied(newSeed, lfsrBits, order, randomBits, mode, channels, lanes);
  }

  /** Returns this spec with generators of at least so many bits, which fewer seeds share. */
  public RounderSpec withLfsrBits(int least) {
    return varied(seed, least, order, randomBits, mode, channels, lanes);
  }

  /** Returns this spec with its indices in another order. */
  public RounderSpec withOrder(Order newOrder) {
    return varied(seed, lfsrBits, newOrder, randomBits, mode, channels, lanes);
  }

  /** Returns this spec with each fraction cut to so many bits, by this rule. */
  public RounderSpec withRandomBits(int count, StochasticMode rule) {
    return varied(seed, lfsrBits, order, count, rule, channels, lanes);
  }

  /** Returns this spec for so many interleaved signals: beat i belongs to channel i mod C. */
  public RounderSpec withChannels(int count) {
    return varied(seed, lfsrBits, order, randomBits, mode, count, lanes);
  }

  /** Returns this spec with so many samples in a beat, each of a signal of its own. */
  public RounderSpec withLanes(int count) {
    return varied(seed, lfsrBits, order, randomBits, mode, channels, count);
  }

  private RounderSpec varied(
      long newSeed,
      int least,
      Order newOrder,
      int count,
      StochasticMode rule,
      int newChannels,
      int newLanes) {
    return new RounderSpec(
        scheme,
        width,
        bits,
        length,
        stride,
        signed,
        newSeed,
        entropy,
        least,
        newOrder,
        count,
        rule,
        newChannels,
        newLanes,
        stages,
        flags);
  }

  /** Returns this spec with a latency of so many cycles, and the same results. */
  public RounderSpec withStages(int count) {
    return built(OptionalInt.of(count), flags);
  }

  /** Returns this spec with or without the output {@code saturated}. */
  public RounderSpec withFlags(boolean present) {
    return built(stages, present);
  }

  private RounderSpec built(OptionalInt newStages, boolean newFlags) {
    return new RounderSpec(
        scheme,
        width,
        bits,
        length,
        stride,
        signed,
        seed,
        entropy,
        lfsrBits,
        order,
        randomBits,
        mode,
        channels,
        lanes,
        newStages,
        newFlags);
  }

  /** Returns W - k, the bits that rounding removes. */
  @Internal
  public int fractionBits() {
    return width - bits;
  }

  /** The greatest result. */
  @Internal
  public long largest() {
    return (1L << (bits - (signed ? 1 : 0))) - 1;
  }

  /** What the hardware and the model are made from. */
  @Internal
  public Conversion conversion() {
    return new Conversion(
        FixedFormat.of(width, signed, fractionBits()),
        new Destination(FixedFormat.of(bits, signed, 0), true),
        new RoundingPlan(decision(), channels, lanes, seed, entropy, lfsrBits),
        stages,
        flags);
  }

  /** What decides whether a sample rounds up. */
  @Internal
  public Decision decision() {
    return Decision.of(scheme, order, fractionBits(), randomBits, mode, length, stride);
  }
}
