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

  /** a·j mod N for each place j in a block. */
  private final int[] strided;

  Quantiser(RounderSpec spec) {
    scheme = spec.fractionBits() == 0 ? Rounding.STOCHASTIC : spec.scheme();
    length = spec.length();
    fractionBits = spec.fractionBits();
    offsetBits = spec.offsetBits();
    sampleBits = spec.sampleBits();
    largest = (1L << (spec.bits() - (spec.signed() ? 1 : 0))) - 1;
    strided = new int[length];
    Arrays.setAll(strided, j -> (int) ((long) spec.stride() * j % length));
  }

  /** Rounds the j-th sample of a block, given the block's word and the sample's own. */
  long round(long x, int j, long blockWord, long sampleWord) {
    long fraction = x & ((1L << fractionBits) - 1);
    boolean up;
    if (scheme == Rounding.STOCHASTIC) {
      up = Frames.trial(fraction, sampleWord, fractionBits);
    } else if (scheme == Rounding.NEAREST) {
      up = 2 * fraction >= 1L << fractionBits;
    } else if (scheme == Rounding.SYSTEMATIC) {
      // N times the block's word is o + u at once; this is i + u, in units of 2^-(W-k).
      long point = ((long) strided[j] << fractionBits) + length * blockWord;
      up = wrap(point, (long) length << fractionBits) < length * fraction;
    } else {
      long index = wrap(strided[j] + ((length * blockWord) >> offsetBits), length);
      DitherFrame frame = DitherFrame.of(fraction, fractionBits, length);
      up = frame.pulse((int) index, frame.isBelowDelta(sampleWord, sampleBits));
    }
    return Math.min(largest, (x >> fractionBits) + (up ? 1 : 0));
  }

  /** A value below twice the modulus, reduced. */
  private static long wrap(long value, long modulus) {
    return value - (modulus & ((modulus - 1 - value) >> 63));
  }
}
