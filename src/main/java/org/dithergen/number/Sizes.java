package org.dithergen.number;

import org.dithergen.Internal;

/**
 * Searches among the floats from..to-1 of an array. Their sizes are in the order of their bits,
 * with the infinity and the NaNs on top. A search that finds nothing gives {@code to}.
 */
@Internal
public final class Sizes {
  private Sizes() {}

  private static int bits(float value) {
    return Float.floatToRawIntBits(value) & Integer.MAX_VALUE;
  }

  /** The first whose size is above a bound. */
  public static int nextAbove(float bound, float[] values, int from, int to) {
    int most = bits(bound);
    for (int i = from; i < to; i++) {
      if (bits(values[i]) > most) {
        return i;
      }
    }
    return to;
  }

  /** The first whose size is above 0 and below a bound. */
  public static int nextBelow(float bound, float[] values, int from, int to) {
    // Less one, the bits of 0 are the greatest.
    int most = bits(bound) - 1;
    for (int i = most > 0 ? from : to; i < to; i++) {
      if (((Float.floatToRawIntBits(values[i]) - 1) & Integer.MAX_VALUE) < most) {
        return i;
      }
    }
    return to;
  }

  /** The greatest size, or 0 if there is none. */
  public static float greatest(float[] values, int from, int to) {
    int top = 0;
    for (int i = from; i < to; i++) {
      top = Math.max(top, bits(values[i]));
    }
    return Float.intBitsToFloat(top);
  }
}
