package org.dithergen.model;

import org.dithergen.random.Precision;
import org.dithergen.rounding.GaloisField;

/** The permutations s_0 = 0, s_j = a·α^(j-1) of GF(2^n), from tables of powers and logarithms. */
final class Shuffles {
  private final int bits;
  private final int[] powers;
  private final int[] logarithms;

  Shuffles(int length) {
    bits = Precision.indexBits(length);
    powers = new int[length - 1];
    logarithms = new int[length];
    int power = 1;
    for (int exponent = 0; exponent < powers.length; exponent++) {
      powers[exponent] = power;
      logarithms[power] = exponent;
      power = 2 * power < length ? 2 * power : (2 * power - length) ^ GaloisField.reduction(bits);
    }
  }

  /** s_j of the permutation that a draw group's random word picks. */
  int index(long word, int place) {
    if (place == 0) {
      return 0;
    }
    int first = (int) word & (logarithms.length - 1);
    int factor = first != 0 ? first : 2 * (int) (word >> bits) + 1;
    int exponent = logarithms[factor] + place - 1;
    return powers[exponent < powers.length ? exponent : exponent - powers.length];
  }
}
