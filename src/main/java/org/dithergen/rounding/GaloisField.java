package org.dithergen.rounding;

/** The polynomials of GF(2^n) in which α, which is x, has the order 2^n - 1. */
public final class GaloisField {
  /** For n = 1..20, the terms below x^n of a primitive polynomial with the fewest terms. */
  private static final int[] LOW_TERMS = {
    0x1, 0x3, 0x3, 0x3, 0x5, 0x3, 0x3, 0x1d, 0x11, 0x9, 0x5, 0x53, 0x1b, 0x2b, 0x3, 0x2d, 0x9, 0x81,
    0x27, 0x9
  };

  private GaloisField() {}

  /** α^n as a word of n bits. */
  public static int reduction(int bits) {
    return LOW_TERMS[bits - 1];
  }
}
