package org.dithergen.rounding;

import static java.util.Objects.requireNonNull;

import org.dithergen.random.Generator;
import org.dithergen.random.Precision;
import org.dithergen.spec.Entropy;
import org.dithergen.spec.Limits;
import org.dithergen.spec.SpecException;

/**
 * How a stream of beats is rounded, whatever its number format: the decision, the signals that it
 * is made for, and their random bits.
 *
 * @param channels how many take turns; if passes are marked, the most that may
 * @param marked whether a mark on a beat ends each pass over the channels
 */
public record RoundingPlan(
    Decision decision,
    int channels,
    boolean marked,
    int lanes,
    long seed,
    Entropy entropy,
    int lfsrBits) {
  /** The most channels that can be asked for. */
  public static final int MOST_CHANNELS = 1 << 24;

  /** Refuses sizes that are out of range, and options that do not go together. */
  public RoundingPlan {
    check(decision, channels, lanes, entropy, lfsrBits);
  }

  /** With a fixed number of channels. */
  public RoundingPlan(
      Decision decision, int channels, int lanes, long seed, Entropy entropy, int lfsrBits) {
    this(decision, channels, false, lanes, seed, entropy, lfsrBits);
  }

  public static void check(
      Decision decision, int channels, int lanes, Entropy entropy, int lfsrBits) {
    requireNonNull(entropy);
    Limits.lfsrBits(lfsrBits);
    Limits.require("channels", channels, 1, MOST_CHANNELS);
    Limits.require("lanes", lanes, 1, 256);
    if (channels > 1 && entropy == Entropy.PORT && decision.scheme().hasIndices()) {
      throw new SpecException(
          "with --channels, dither and systematic rewind their generator, which an entropy port cannot do; drop --entropy port, or choose --scheme feedback or stochastic");
    }
    if (decision.position() == Decision.Position.CARRIED
        && (long) channels * lanes > MOST_CHANNELS) {
      throw new SpecException(
          "feedback keeps a word for each of at most %s signals, not %s channels x %s lanes; choose fewer, or --scheme systematic, which needs no memory"
              .formatted(MOST_CHANNELS, channels, lanes));
    }
  }

  /** This plan for fractions of another width, which draws the same random bits. */
  public RoundingPlan withFractionBits(int bits) {
    return with(decision.withFractionBits(bits));
  }

  RoundingPlan with(Decision other) {
    return new RoundingPlan(other, channels, marked, lanes, seed, entropy, lfsrBits);
  }

  RoundingPlan withMarks(boolean onPasses) {
    return new RoundingPlan(decision, channels, onPasses, lanes, seed, entropy, lfsrBits);
  }

  /**
   * Whether a pass ends by itself after the last of the channels. Where passes are marked, only
   * feedback counts them, for its RAM.
   */
  public boolean countsChannels() {
    return !marked || decision.position() == Decision.Position.CARRIED;
  }

  /**
   * The least degree of the channels' generators: they go round once in 2^16 draw groups or more.
   */
  public int channelLfsrBits() {
    int drawn = Math.max(1, Math.min(Generator.LANE_BITS, lanes * decision.offsetBits()));
    return Math.max(lfsrBits, Precision.indexBits(channels) + Precision.indexBits(drawn) + 16);
  }

  /**
   * Whether a draw group that draws the factor 0 takes the last draw group's. With a port it draws
   * a spare instead, since no seed could give the first draw group a random one.
   */
  public boolean keepsFactors() {
    return entropy == Entropy.LFSR && decision.shuffleBits() > 0;
  }

  /** What a first draw group takes for the factor 0, after a reset. */
  public long firstFactor() {
    return Math.max(1, seed & (decision.length() - 1));
  }

  /** The random bits that pick a draw group's permutation. */
  public int shuffleBits() {
    return keepsFactors() ? Precision.indexBits(decision.length()) : decision.shuffleBits();
  }
}
