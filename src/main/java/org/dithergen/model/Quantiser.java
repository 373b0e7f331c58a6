package org.dithergen.model;

import java.util.Arrays;
import org.dithergen.spec.RounderSpec;
import org.dithergen.spec.Rounding;

/** The formulas of rounding. The random words come as arguments. */
final class Quantiser {
  private final Rounding scheme;
  private final int length;
  private final int fractionBits;
  private final int offsetBits;
  private final int sampleBits;
  private final long largest;

  /** δ is below 2/N, so no word from this one up is below it. */
  private final long beyondDelta;

  /** a·j mod N for each place j in a block. */
  private final int[] strided;

  Quantiser(RounderSpec spec) {
    scheme = spec.fractionBits() == 0 ? Rounding.NEAREST : spec.scheme();
    length = spec.length();
    fractionBits = spec.fractionBits();
    offsetBits = spec.offsetBits();
    sampleBits = spec.sampleBits();
    largest = (1L << (spec.bits() - (spec.signed() ? 1 : 0))) - 1;
    beyondDelta = sampleBits == 0 ? 0 : (2L << sampleBits) / length + 1;
    strided = new int[length];
    Arrays.setAll(strided, j -> (int) ((long) spec.stride() * j % length));
  }

  /**
   * Rounds samples of one block, from the given place in it on. Each scheme has a loop of its own,
   * since a network's accuracy takes 10^8 roundings a trial.
   *
   * @param words each sample's random word, which its result replaces
   * @return the same array
   */
  long[] round(long[] x, int place, long blockWord, long[] words) {
    return switch (scheme) {
      case NEAREST -> nearest(x, words);
      case STOCHASTIC -> stochastic(x, words);
      case SYSTEMATIC -> systematic(x, place, blockWord, words);
      case DITHER -> dither(x, place, blockWord, words);
    };
  }

  private long[] nearest(long[] x, long[] results) {
    long half = (1L << fractionBits) / 2;
    for (int j = 0; j < x.length; j++) {
      results[j] = saturated((x[j] + half) >> fractionBits);
    }
    return results;
  }

  private long[] stochastic(long[] x, long[] words) {
    for (int j = 0; j < x.length; j++) {
      words[j] = saturated((x[j] + words[j]) >> fractionBits);
    }
    return words;
  }

  /** Up where i + u &lt; N·fraction. N times the block's word is the offset o and u at once. */
  private long[] systematic(long[] x, int place, long blockWord, long[] results) {
    long one = 1L << fractionBits;
    for (int j = 0; j < x.length; j++) {
      long point = wrap(strided[place + j] * one + length * blockWord, length * one);
      results[j] = saturated((x[j] >> fractionBits) + below(point, length * (x[j] & (one - 1))));
    }
    return results;
  }

  /** Up where the fraction's frame has a 1 at index i = (a·j + o) mod N. */
  private long[] dither(long[] x, int place, long blockWord, long[] words) {
    long one = 1L << fractionBits;
    long offset = (length * blockWord) >> offsetBits;
    for (int j = 0; j < x.length; j++) {
      long fraction = x[j] & (one - 1);
      long index = wrap(strided[place + j] + offset, length);
      long n = (length * fraction + below(one, 2 * fraction) * (one - 1)) >> fractionBits;
      long up = below(index, n);
      if (words[j] < beyondDelta) {
        DitherFrame frame = DitherFrame.of(fraction, fractionBits, length);
        up = frame.pulse((int) index, frame.isBelowDelta(words[j], sampleBits)) ? 1 : 0;
      }
      words[j] = saturated((x[j] >> fractionBits) + up);
    }
    return words;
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
