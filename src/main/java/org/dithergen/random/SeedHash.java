package org.dithergen.random;

import java.util.List;
import org.dithergen.support.SplitMix;

/**
 * How a seed that comes at run time becomes the generators' states. SplitMix64 would take hundreds
 * of cells, so this is a shift register of 64 bits with nonlinear feedback, which starts as the
 * seed.
 *
 * <p>In each round it moves down one place. Its new top bit is the XOR of the bits {@link #LINEAR},
 * of the ANDs of the {@link #PAIRS}, and of the round number's bits {@link #ROUND_BITS}. A round
 * can be undone, so no two seeds meet. Before that move, in the rounds from {@link #FIRST_LOAD} on,
 * each generator moves down one place too, and takes the XOR of its own {@link #taps} as its top
 * bit.
 *
 * <p>Every bit that stays in a generator comes after 122 rounds or more. From about 110, flipping a
 * bit of the seed flips it half of the time.
 */
public final class SeedHash {
  public static final int FIRST_ROUND = 8;
  public static final int FIRST_LOAD = 65;
  public static final int LAST_ROUND = 256;

  /** The most cycles from the offer of a seed to an idle block, to when it takes operands again. */
  public static final int CYCLES = LAST_ROUND - FIRST_ROUND + 4;

  public static final List<Integer> LINEAR = List.of(0, 11, 26, 39, 56);
  public static final List<List<Integer>> PAIRS =
      List.of(List.of(58, 63), List.of(44, 61), List.of(19, 53));

  /** Without these, 0 would stay 0, and the seed 2 would follow 1 a round behind. */
  public static final List<Integer> ROUND_BITS = List.of(0, 2, 4, 6);

  /** The most that {@link #mostZeros} is. */
  public static final int LONGEST_ZEROS = 32;

  private static final int OWN_TAPS = 6;

  private SeedHash() {}

  /**
   * Bit 0, and up to six others that follow from a generator's key, as a mask.
   *
   * @param unit tells apart the parts of a design whose generators have the same keys
   */
  public static long taps(Generator generator, long unit) {
    long digits = SplitMix.mix(generator.key() + unit) >>> 1;
    long mask = 1;
    for (int tap = 0; tap < OWN_TAPS; tap++, digits /= Long.SIZE - 1) {
      mask ^= 2L << (digits % (Long.SIZE - 1));
    }
    return mask;
  }

  /** After so many zeros in a row a generator takes a 1, since it would never leave all zeros. */
  public static int mostZeros(Generator generator) {
    return Math.min(generator.degree() - 1, LONGEST_ZEROS);
  }
}
