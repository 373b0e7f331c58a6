package org.dithergen.model;

/**
 * The distribution of a dither frame, after the section "Dither computing" of Wu's paper. Up to one
 * half, the first n slots are 1 and each other is 1 with chance δ. Above it, each of the first n is
 * 0 with chance δ and the others are 0.
 *
 * @param trials how many slots are random
 * @param excess δ·trials, in units of 2^-W
 */
record DitherFrame(boolean high, int n, int trials, long excess, int width) {
  static DitherFrame of(long x, int width, int length) {
    long scaled = x * length;
    long one = 1L << width;
    if (2 * x <= one) {
      int n = (int) (scaled >> width);
      return new DitherFrame(false, n, length - n, scaled - n * one, width);
    }
    int n = (int) ((scaled + one - 1) >> width);
    return new DitherFrame(true, n, n, n * one - scaled, width);
  }

  double delta() {
    return Math.scalb((double) excess, -width) / trials;
  }

  /** δ truncated to this many bits. */
  long delta(int bits) {
    return excess == 0 ? 0 : (excess << (bits - width)) / trials;
  }

  /** The pulse in a slot, given whether that slot's Bernoulli(δ) trial came up. */
  boolean pulse(int slot, boolean event) {
    return high ? slot < n && !event : slot < n || event;
  }

  /** The chance that a slot is 1. */
  double chance(int slot) {
    double event = delta();
    return (pulse(slot, true) ? event : 0) + (pulse(slot, false) ? 1 - event : 0);
  }

  boolean[] sample(long[] words, int bits, int length) {
    long threshold = delta(bits);
    boolean[] frame = new boolean[length];
    for (int slot = 0; slot < frame.length; slot++) {
      frame[slot] = pulse(slot, Frames.trial(threshold, words[slot], bits));
    }
    return frame;
  }

  /** Whether word / 2^bits is below δ. */
  boolean isBelowDelta(long word, int bits) {
    return word * trials < excess << Math.max(0, bits - width);
  }
}
