package org.dithergen.rounding;

import static java.util.Objects.requireNonNull;

import java.util.stream.IntStream;
import org.dithergen.random.Precision;
import org.dithergen.spec.Limits;
import org.dithergen.spec.Order;
import org.dithergen.spec.Rounding;
import org.dithergen.spec.SpecException;
import org.dithergen.spec.StochasticMode;
import org.dithergen.support.Words;

/**
 * All that decides whether a sample rounds up, whatever number format it comes from.
 *
 * @param fractionBits F, the bits that rounding removes
 * @param randomBits R, the bits to which the random schemes cut or pad the fraction
 * @param length N, the samples of a draw group
 */
public record Decision(
    Rounding scheme,
    Order order,
    int fractionBits,
    int randomBits,
    StochasticMode mode,
    int length,
    int stride) {
  /** The most bits of a fraction that can meet random ones. */
  public static final int MOST_RANDOM_BITS = 32;

  /** The fraction bits of a value that may have any number of them. */
  public static final int ANY_FRACTION = 1023;

  /** How much greater the stage of a stream of flips is than that of its samples' own streams. */
  public static final int FLIP_STREAM = 3;

  /** What a sample must be told of its place in its draw group. */
  public enum Position {
    NONE,
    /** Its index a·j mod N. */
    STRIDED,
    /** Its index in the draw group's permutation. */
    SHUFFLED,
    /**
     * Its place with the bits reversed, each flipped by a random bit that a run of samples shares.
     */
    NESTED,
    /** The fraction that the samples before it have left over. */
    CARRIED
  }

  /** Refuses options that do not go together. With no fraction, every scheme is the same. */
  public static Decision of(
      Rounding scheme,
      Order order,
      int fractionBits,
      int randomBits,
      StochasticMode mode,
      int length,
      int stride) {
    requireNonNull(mode);
    if (requireNonNull(order) != Order.STRIDE) {
      requirePermutation(scheme, order, length);
    }
    if (randomBits != usualRandomBits(scheme, fractionBits)) {
      Limits.require("random-bits", randomBits, 1, MOST_RANDOM_BITS);
      requireRandom(scheme, "--random-bits");
    }
    return fractionBits == 0
        ? new Decision(Rounding.NEAREST, Order.STRIDE, 0, 0, mode, length, stride)
        : new Decision(scheme, order, fractionBits, randomBits, mode, length, stride);
  }

  /** All of a fraction's, as far as a random scheme can have that many. */
  public static int usualRandomBits(Rounding scheme, int fractionBits) {
    return scheme.isRandom() ? Math.min(fractionBits, MOST_RANDOM_BITS) : fractionBits;
  }

  /** This decision for fractions of another width. */
  public Decision withFractionBits(int bits) {
    return new Decision(scheme, order, bits, randomBits, mode, length, stride);
  }

  /** Refuses an option that only a scheme with random bits can use. */
  public static void requireRandom(Rounding scheme, String option) {
    if (!scheme.isRandom()) {
      throw new SpecException(
          "%s draws no random bits; drop %s, or choose a scheme such as stochastic"
              .formatted(Words.of(scheme), option));
    }
  }

  private static void requirePermutation(Rounding scheme, Order order, int length) {
    if (!scheme.hasIndices()) {
      throw new SpecException(
          "%s has no indices to shuffle; drop --order %s, or choose --scheme systematic or dither"
              .formatted(Words.of(scheme), Words.of(order)));
    }
    requirePowerOfTwo(order, length);
  }

  /** Returns the length, if this order can have it. */
  public static int requirePowerOfTwo(Order order, int length) {
    int below = Integer.highestOneBit(length);
    if (below != length) {
      throw new SpecException(
          "--order %s needs N to be a power of two, not %s; choose -N %s or -N %s"
              .formatted(Words.of(order), length, below, 2 * below));
    }
    return length;
  }

  /** The scheme and its order, as a command line spells them. */
  public static String label(Rounding scheme, Order order) {
    return Words.of(scheme) + (order == Order.STRIDE ? "" : ", " + Words.of(order));
  }

  /** What the scheme needs to know of a sample's place. */
  public Position position() {
    return switch (scheme) {
      case NEAREST, NEAREST_EVEN, TOWARD_ZERO, STOCHASTIC -> Position.NONE;
      case FEEDBACK -> Position.CARRIED;
      case DITHER, SYSTEMATIC ->
          switch (order) {
            case STRIDE -> Position.STRIDED;
            case SHUFFLED -> Position.SHUFFLED;
            case NESTED -> Position.NESTED;
          };
    };
  }

  /** The low bits of a fraction that never meet a random one. */
  public int cutBits() {
    return scheme.isRandom() ? Math.max(0, fractionBits - randomBits) : 0;
  }

  /** The random bits that each signal draws once a draw group: its offset, or its first carry. */
  public int offsetBits() {
    return switch (scheme) {
      case NEAREST, NEAREST_EVEN, TOWARD_ZERO, STOCHASTIC -> 0;
      case DITHER -> Precision.phaseBits(randomBits, length);
      case SYSTEMATIC, FEEDBACK -> randomBits;
    };
  }

  /**
   * The random bits that pick a draw group's permutation, which signals may share. The low n are
   * its factor a. If they are all zero, a is the other n - 1 with a 1 appended, so that the chance
   * of every a is within about 1/N² of even.
   */
  public int shuffleBits() {
    return position() == Position.SHUFFLED && length > 2 ? 2 * Precision.indexBits(length) - 1 : 0;
  }

  /**
   * The random bits from which a nested order renews its flips after a sample, which signals may
   * share. Bit k is for the runs of 2^(k+1) samples. The offset does the same for the whole group.
   */
  public int flipBits() {
    return position() == Position.NESTED ? Math.max(0, Precision.indexBits(length) - 1) : 0;
  }

  /** The same for one of the samples that a step takes together. Most can end only short runs. */
  public int flipBits(int sample, int samples) {
    int twos = Integer.numberOfTrailingZeros(sample + 1);
    return twos < Integer.numberOfTrailingZeros(samples) ? Math.min(twos, flipBits()) : flipBits();
  }

  /** The same for all of them. */
  public int flipBitsOfStep(int samples) {
    return IntStream.range(0, samples).map(sample -> flipBits(sample, samples)).sum();
  }

  /** The random bits drawn for each sample. */
  public int sampleBits() {
    return switch (scheme) {
      case NEAREST, NEAREST_EVEN, TOWARD_ZERO, SYSTEMATIC, FEEDBACK -> 0;
      case STOCHASTIC -> randomBits;
      case DITHER -> Precision.deltaBits(randomBits, length);
    };
  }
}
