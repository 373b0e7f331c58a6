package org.dithergen.model;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.dithergen.random.Precision;
import org.dithergen.spec.Format;
import org.dithergen.spec.Scheme;

/** The formulas that define frames. Each takes its random words as arguments. */
final class Frames {
  private Frames() {}

  static int count(boolean[] frame) {
    int ones = 0;
    for (boolean pulse : frame) {
      ones += pulse ? 1 : 0;
    }
    return ones;
  }

  static boolean[] of(int length, IntPredicate pulse) {
    boolean[] frame = new boolean[length];
    for (int slot = 0; slot < length; slot++) {
      frame[slot] = pulse.test(slot);
    }
    return frame;
  }

  /** A frame as the slots that use it see it: a spread one's pulses go to them in order. */
  static IntPredicate dealt(boolean[] frame, Format format, Scheme scheme) {
    if (format == Format.UNARY || scheme.hasIndependentPulses()) {
      return slot -> frame[slot];
    }
    int[] next = {0};
    return slot -> frame[next[0]++];
  }

  /** A Bernoulli trial with chance p / 2^bits, given a uniform word u. */
  static boolean trial(long p, long u, int bits) {
    return p + u >= 1L << bits;
  }

  static boolean[] unary(long ones, int length) {
    boolean[] frame = new boolean[length];
    Arrays.fill(frame, 0, (int) Math.min(ones, length), true);
    return frame;
  }

  /** Slot i is 1 where ⌊((i+1)·step + phase) / 2^W⌋ differs from ⌊(i·step + phase) / 2^W⌋. */
  static boolean[] carries(long step, long phase, int width, int length) {
    boolean[] frame = new boolean[length];
    for (int i = 0; i < length; i++) {
      frame[i] = ((i + 1) * step + phase) >> width != (i * step + phase) >> width;
    }
    return frame;
  }

  /** The spreading permutation: the k-th one is in the first slot i with (i+1)·s + P ≥ k·N. */
  static boolean[] spread(long ones, long phase, int length) {
    boolean[] frame = new boolean[length];
    for (long k = 1; k <= ones; k++) {
      frame[(int) ((k * length - phase - 1) / ones)] = true;
    }
    return frame;
  }

  /** Each slot is 1 where its Sobol point, digitally shifted, falls in an interval of length x. */
  static boolean[] sobol(long x, long shift, Format dimension, int width, int length) {
    long[] directions = new long[Precision.indexBits(length) + 1];
    directions[0] = 1L << 31;
    for (int k = 1; k < directions.length; k++) {
      long previous = directions[k - 1];
      directions[k] = dimension == Format.UNARY ? previous >> 1 : previous ^ (previous >> 1);
    }
    boolean[] frame = new boolean[length];
    long point = 0;
    for (int i = 0; i < length; i++) {
      frame[i] = trial(x, (point >> (Integer.SIZE - width)) ^ shift, width);
      // Counting from i to i + 1 flips these bits of the index.
      for (int k = Integer.numberOfTrailingZeros(i + 1); k >= 0; k--) {
        point ^= directions[k];
      }
    }
    return frame;
  }
}
