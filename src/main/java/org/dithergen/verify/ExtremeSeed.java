package org.dithergen.verify;

import java.math.BigInteger;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.dithergen.random.Generator;
import org.dithergen.support.SplitMix;

/**
 * Finds a seed whose first draws are ones that a run might wait for in vain: all zeros, or all
 * ones.
 */
final class ExtremeSeed {
  private static final long UNMIX_1 = inverse(SplitMix.MIX_1);
  private static final long UNMIX_2 = inverse(SplitMix.MIX_2);

  /** Of a wider draw only so many top bits are aimed at, which leaves some of the seed free. */
  private static final int MOST_BITS = 48;

  private static final int TRIES = 1 << 16;

  /** What is wanted of a seed. */
  enum Wanted {
    ZEROS,
    ONES,
    /** For a design that also uses the seed's own low bits. */
    ZEROS_IN_THE_SEED_TOO
  }

  private ExtremeSeed() {}

  /**
   * Heeds the two generators that come first. A seed's hash can be undone, which sets the wider
   * one's draw at once. A short search over the rest of the seed then does what it can for all
   * else.
   */
  static long of(List<Generator> generators, Wanted wanted, SplittableRandom random) {
    List<Generator> heeded = generators.subList(0, Math.min(2, generators.size()));
    Generator widest = Collections.max(heeded, Comparator.comparingInt(Generator::bits));
    int word = (widest.bits() - 1) / Long.SIZE;
    int inWord = widest.bits() - word * Long.SIZE;
    long mask = top(-1, inWord) >>> (Long.SIZE - inWord);
    long best = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int tried = 0; tried < TRIES && least > 0; tried++) {
      long hash = wanted == Wanted.ONES ? random.nextLong() | mask : random.nextLong() & ~mask;
      long seed = (unhashed(hash) - (word + 1) * SplitMix.GAMMA) ^ widest.key();
      double distance = wanted == Wanted.ZEROS_IN_THE_SEED_TOO ? share(Long.reverse(seed)) : 0;
      for (Generator generator : heeded) {
        distance += distance(generator, seed, wanted == Wanted.ONES);
      }
      if (distance < least) {
        best = seed;
        least = distance;
      }
    }
    return best;
  }

  /** How far the first draw is from the extreme, as a share of its range. */
  private static double distance(Generator generator, long seed, boolean ones) {
    Generator.Start start = generator.start(seed);
    int bits = generator.bits();
    long draw =
        bits <= Long.SIZE
            ? start.low() << (Long.SIZE - bits)
            : (start.high() << (2 * Long.SIZE - bits)) | (start.low() >>> (bits - Long.SIZE));
    return share(top(ones ? ~draw : draw, bits));
  }

  /** A word's top bits, of which at most {@link #MOST_BITS}. */
  private static long top(long word, int bits) {
    return word & (-1L << (Long.SIZE - Math.min(bits, MOST_BITS)));
  }

  private static double share(long word) {
    return Math.scalb((double) (word >>> 1), 1 - Long.SIZE);
  }

  /** The inverse of SplitMix64's output function. */
  private static long unhashed(long hash) {
    long z = unshifted(hash, 31) * UNMIX_2;
    return unshifted(unshifted(z, 27) * UNMIX_1, 30);
  }

  private static long unshifted(long word, int places) {
    return word ^ (word >>> places) ^ (word >>> (2 * places));
  }

  private static long inverse(long odd) {
    return BigInteger.valueOf(odd).modInverse(BigInteger.ONE.shiftLeft(Long.SIZE)).longValue();
  }
}
