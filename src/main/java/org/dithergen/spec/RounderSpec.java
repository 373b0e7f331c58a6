package org.dithergen.spec;

import static java.util.Objects.requireNonNull;

import org.dithergen.Internal;

/**
 * The parameters of a rounder.
 *
 * @param width W, the bits of a sample: 1..32
 * @param bits k, how many of them stand before the point: 1..W
 * @param length N, the samples of a block: 1..2^20
 * @param stride the step from one sample's index to the next, coprime to N
 * @param signed whether samples and results are two's complement
 * @param lfsrBits the least degree of each generator: 1..127
 * @param randomBits R, the bits of the fraction that meet random ones: 1..32, and usually W - k
 * @param mode how the fraction is cut to R bits
 * @param channels C, the signals that take turns on each lane, each with its own blocks: 1..2^24
 * @param lanes L, the samples of a beat: 1..256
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
    int lanes) {
  private static final int MOST_CHANNELS = 1 << 24;

  /** Refuses a parameter that is out of range. Later releases may add components. */
  @Internal
  public RounderSpec {
    requireNonNull(scheme);
    requireNonNull(entropy);
    Limits.require("with width " + width + ", bits", bits, 1, Limits.width(width));
    Strides.require(stride, Limits.length(length));
    Limits.lfsrBits(lfsrBits);
    Limits.require("channels", channels, 1, MOST_CHANNELS);
    Limits.require("lanes", lanes, 1, 256);
    Decision decision = Decision.of(scheme, order, width - bits, randomBits, mode, length, stride);
    if (channels > 1 && entropy == Entropy.PORT && decision.scheme().hasIndices()) {
      throw new SpecException(
          "with --channels, dither and systematic rewind their generator, which an entropy port cannot do; drop --entropy port, or choose --scheme feedback or stochastic");
    }
    if (decision.position() == Decision.Position.CARRIED
        && (long) channels * lanes > MOST_CHANNELS) {
      throw new SpecException(
          "feedback keeps a word for each of at most %d signals, not %d channels x %d lanes; choose fewer, or --scheme systematic, which needs no memory"
              .formatted(MOST_CHANNELS, channels, lanes));
    }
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
        width - bits,
        StochasticMode.C,
        1,
        1);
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
        newLanes);
  }

  /** The least degree of the channels' generators: they go round once in 2^16 blocks or more. */
  @Internal
  public int channelLfsrBits() {
    int drawn = Math.max(1, Math.min(Generator.LANE_BITS, lanes * decision().offsetBits()));
    return Math.max(lfsrBits, Precision.indexBits(channels) + Precision.indexBits(drawn) + 16);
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

  /**
   * Whether a block that draws the factor 0 takes the last block's. With a port it draws a spare
   * instead, since no seed could give the first block a random one.
   */
  @Internal
  public boolean keepsFactors() {
    return entropy == Entropy.LFSR && decision().shuffleBits() > 0;
  }

  /** The random bits that pick a block's permutation. */
  @Internal
  public int shuffleBits() {
    return keepsFactors() ? Precision.indexBits(length) : decision().shuffleBits();
  }

  /** What decides whether a sample rounds up. */
  @Internal
  public Decision decision() {
    return Decision.of(scheme, order, fractionBits(), randomBits, mode, length, stride);
  }
}
