package org.dithergen.random;

import org.dithergen.spec.Slots;

/** How many random bits each kind of draw takes. Hardware and model must agree on these. */
public final class Precision {
  /** What a random choice among n gets beyond log2 n bits, where no operand width says more. */
  private static final int CHOICE_MARGIN = 12;

  private Precision() {}

  /** The bits that number n things: ⌈log2 n⌉. */
  public static int indexBits(int n) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(n - 1);
  }

  /** The bits of N·X / 2^W below the point that can be 1; each factor 2 of N removes one. */
  public static int fractionBits(int width, int length) {
    return Math.max(0, width - Integer.numberOfTrailingZeros(length));
  }

  /**
   * The bits of δ, and of the word that it is compared with; none if δ is always 0. Truncating δ
   * then costs less than an eighth of an operand step and an eighth of a pulse.
   */
  public static int deltaBits(int width, int length) {
    return fractionBits(width, length) == 0 ? 0 : fineBits(width, length);
  }

  /** The bits from which the spreader's phase is drawn in a block with W-bit operands. */
  public static int phaseBits(int width, int length) {
    return Integer.bitCount(length) == 1 ? indexBits(length) : fineBits(width, length);
  }

  /** The bits V from which ⌊n·V / 2^bits⌋ picks one of n; exact if n is a power of two. */
  public static int choiceBits(int n) {
    return indexBits(n) + (Integer.bitCount(n) == 1 ? 0 : CHOICE_MARGIN);
  }

  private static int fineBits(int width, int length) {
    return Math.max(width, indexBits(length)) + 3;
  }

  /** Those of the shortest frame. */
  public static int fractionBits(int width, Slots slots) {
    return fractionBits(width, slots.shortest());
  }

  /** Enough for every length that the frames may have. */
  public static int deltaBits(int width, Slots slots) {
    return fractionBits(width, slots) == 0 ? 0 : fineBits(width, slots.length());
  }
}
