package org.dithergen.model;

import java.util.Arrays;
import org.dithergen.rounding.Decision;
import org.dithergen.spec.StochasticMode;
import org.jspecify.annotations.Nullable;

/**
 * What {@link RoundingRules} defines, in loops over fixed-point samples of up to 61 bits. The
 * random words come as arguments.
 */
final class RoundingKernel {
  private final Decision decision;
  private final int length;
  private final int fractionBits;
  private final int randomBits;
  private final int offsetBits;
  private final int sampleBits;
  private final long largest;

  /** A fraction loses so many bits, or gains so many, to have R. */
  private final int cut;

  private final int pad;

  /** What is added to it before the cut, and 1 if its lowest kept bit is added too. */
  private final long nudge;

  private final long evenness;

  /** δ is below 2/N, so no word from this one up is below it. */
  private final long beyondDelta;

  /** a·j mod N for each place j in a group. */
  private final int[] strided;

  private final @Nullable Shuffles shuffles;

  /** Results saturate at the largest. */
  RoundingKernel(Decision decision, long largest) {
    this.decision = decision;
    length = decision.length();
    fractionBits = decision.fractionBits();
    randomBits = decision.randomBits();
    offsetBits = decision.offsetBits();
    sampleBits = decision.sampleBits();
    this.largest = largest;

    cut = decision.cutBits();
    pad = Math.max(0, randomBits - fractionBits);
    evenness = cut > 0 && decision.mode() == StochasticMode.C ? 1 : 0;
    nudge =
        switch (decision.mode()) {
          case A -> 0;
          case B, C -> (1L << cut) / 2 - evenness;
        };
    beyondDelta = sampleBits == 0 ? 0 : (2L << sampleBits) / length + 1;
    strided = new int[decision.position() == Decision.Position.STRIDED ? length : 0];
    Arrays.setAll(strided, j -> (int) ((long) decision.stride() * j % length));
    shuffles = decision.position() == Decision.Position.SHUFFLED ? new Shuffles(length) : null;
  }

  /**
   * Rounds the samples from..to-1, which are of one group, from the given place in it on. Each
   * scheme has a loop of its own, since a network's accuracy takes 10^8 roundings a trial.
   *
   * @param words each sample's random word, which its result replaces
   * @return the same array
   */
  long[] round(long[] x, int from, int to, int place, DrawGroup group, long[] words) {
    return switch (decision.scheme()) {
      case NEAREST -> nearest(x, from, to, words);
      case NEAREST_EVEN -> nearestEven(x, from, to, words);
      case TOWARD_ZERO -> towardZero(x, from, to, words);
      case STOCHASTIC -> stochastic(x, from, to, words);
      case SYSTEMATIC -> systematic(x, from, to, place, group, words);
      case DITHER -> dither(x, from, to, place, group, words);
      case FEEDBACK -> feedback(x, from, to, group, words);
    };
  }

  /** The sample's fraction in R bits: 0 to 2^R, both included. */
  private long fraction(long x) {
    long fraction = x & ((1L << fractionBits) - 1);
    return (fraction + nudge + ((fraction >>> cut) & evenness)) >>> cut << pad;
  }

  private static long halvesUp(long value, int bits) {
    return (value + (1L << bits) / 2) >> bits;
  }

  private static long halvesToEven(long value, int bits) {
    return (value + (1L << bits) / 2 - 1 + ((value >> bits) & 1)) >> bits;
  }

  private long[] nearest(long[] x, int from, int to, long[] results) {
    for (int j = from; j < to; j++) {
      results[j] = saturated(halvesUp(x[j], fractionBits));
    }
    return results;
  }

  private long[] nearestEven(long[] x, int from, int to, long[] results) {
    for (int j = from; j < to; j++) {
      results[j] = saturated(halvesToEven(x[j], fractionBits));
    }
    return results;
  }

  private long[] towardZero(long[] x, int from, int to, long[] results) {
    for (int j = from; j < to; j++) {
      results[j] = Long.signum(x[j]) * (Math.abs(x[j]) >> fractionBits);
    }
    return results;
  }

  /** The word is added where the fraction's R bits lie, which saves cutting them out. */
  private long[] stochastic(long[] x, int from, int to, long[] words) {
    for (int j = from; j < to; j++) {
      words[j] =
          saturated(
              (x[j] + nudge + ((x[j] >>> cut) & evenness) + (words[j] << cut >>> pad))
                  >> fractionBits);
    }
    return words;
  }

  private long[] feedback(long[] x, int from, int to, DrawGroup group, long[] results) {
    for (int j = from; j < to; j++) {
      long sum = group.word + fraction(x[j]);
      long whole = sum >> randomBits;
      group.word = sum - (whole << randomBits);
      results[j] = result(x[j], whole);
    }
    return results;
  }

  /**
   * Up where i + u &lt; N·fraction. N times the draw group's word is the offset o and u at once.
   */
  private long[] systematic(
      long[] x, int from, int to, int place, DrawGroup group, long[] results) {
    long scaled = length * group.word;
    long offset = scaled >> randomBits;
    long u = scaled - (offset << randomBits);
    for (int j = from; j < to; j++) {
      long point = (index(place + j - from, offset, group) << randomBits) + u;
      results[j] = result(x[j], below(point, length * fraction(x[j])));
    }
    return results;
  }

  /** Up where the fraction's frame has a 1 at the sample's index. */
  private long[] dither(long[] x, int from, int to, int place, DrawGroup group, long[] words) {
    long one = 1L << randomBits;
    long offset = (length * group.word) >> offsetBits;
    for (int j = from; j < to; j++) {
      long fraction = fraction(x[j]);
      long index = index(place + j - from, offset, group);
      long n = (length * fraction + below(one, 2 * fraction) * (one - 1)) >> randomBits;
      long up = below(index, n);
      if (beyondDelta > 0 && words[j] < beyondDelta && fraction < one) {
        DitherFrame frame = DitherFrame.of(fraction, randomBits, length);
        up = frame.pulse((int) index, frame.isBelowDelta(words[j], sampleBits)) ? 1 : 0;
      }
      words[j] = result(x[j], up);
    }
    return words;
  }

  /** (a·j + o) mod N, or a permutation's index XOR o. */
  private long index(int place, long offset, DrawGroup group) {
    if (strided.length > 0) {
      return wrap(strided[place] + offset, length);
    }
    return (shuffles == null ? group.nesting.index(place) : shuffles.index(group.shuffle, place))
        ^ offset;
  }

  private long result(long x, long up) {
    return saturated((x >> fractionBits) + up);
  }

  /** For a value that is at most one too large. */
  private long saturated(long value) {
    return value - below(largest, value);
  }

  /** 1 if a &lt; b, else 0, with no branch to mispredict. */
  private static long below(long a, long b) {
    return (a - b) >>> 63;
  }

  /** A value below twice the modulus, reduced. */
  private static long wrap(long value, long modulus) {
    return value - (modulus & (below(value, modulus) - 1));
  }
}
