package org.dithergen.model;

import org.dithergen.random.Precision;
import org.dithergen.rounding.Decision;

/** One draw group's indices in the nested order, as far as its random bits have been drawn. */
final class Nesting {
  private final int bits;

  /** For each place, its bit k is the flip of the aligned run of 2^(k+1) places around it. */
  private final int[] flips;

  /** It holds nothing for another order. */
  Nesting(Decision decision) {
    bits = Precision.indexBits(decision.length());
    flips = new int[decision.position() == Decision.Position.NESTED ? decision.length() : 0];
  }

  /**
   * Takes the word that is drawn with a place. Each run that starts after it gets a flip from that.
   */
  void follow(int place, long word) {
    int next = place + 1;
    if (next < flips.length) {
      int starting = Integer.lowestOneBit(next) - 1;
      flips[next] = (flips[place] & ~starting) | ((int) word & starting);
    }
  }

  /** Draws the words of so many places, from this one on. */
  void draw(RandomSupply.Bits stream, int place, int count) {
    for (int j = place; flips.length > 2 && j < place + count; j++) {
      follow(j, stream.next(bits - 1));
    }
  }

  /** Before the offset. */
  int index(int place) {
    return Integer.reverse(place ^ flips[place]) >>> (Integer.SIZE - bits);
  }
}
