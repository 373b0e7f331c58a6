package org.dithergen.verify;

import java.util.List;
import java.util.SplittableRandom;
import org.dithergen.spec.Generator;

/**
 * Finds a seed whose first draw is one that a run might wait for in vain: all zeros, or all ones.
 */
final class ExtremeSeed {
  private static final int TRIES = 1 << 16;

  private ExtremeSeed() {}

  /**
   * The first generator's draw is exactly that, in up to 64 bits, since a seed's hash can be
   * undone. The rest of the seed is chosen to bring the second's as near as a short search can.
   */
  static long of(List<Generator> generators, boolean ones, SplittableRandom random) {
    Generator first = generators.get(0);
    Generator second = generators.get(Math.min(1, generators.size() - 1));
    long best = 0;
    long least = -1;
    for (int tried = 0; tried < TRIES && least != 0; tried++) {
      long hash = ones ? random.nextLong() | mask(first) : random.nextLong() & ~mask(first);
      long seed = (unhashed(hash) - Generator.GAMMA) ^ first.key();
      long distance = distance(second, seed, ones);
      if (distance(first, seed, ones) == 0 && Long.compareUnsigned(distance, least) <= 0) {
        best = seed;
        least = distance;
      }
    }
    return best;
  }

  private static long distance(Generator generator, long seed, boolean ones) {
    return (generator.start(seed).low() ^ (ones ? -1 : 0)) & mask(generator);
  }

  private static long mask(Generator generator) {
    return -1L >>> Math.max(0, Long.SIZE - generator.bits());
  }

  /** The inverse of SplitMix64's output function. */
  private static long unhashed(long hash) {
    long z = unshifted(hash, 31) * inverse(Generator.MIX_2);
    return unshifted(unshifted(z, 27) * inverse(Generator.MIX_1), 30);
  }

  private static long unshifted(long word, int places) {
    return word ^ (word >>> places) ^ (word >>> (2 * places));
  }

  /** Modulo 2^64, by Newton's method, which doubles the bits that are right from 3. */
  private static long inverse(long odd) {
    long inverse = odd;
    for (int right = 3; right < Long.SIZE; right *= 2) {
      inverse *= 2 - odd * inverse;
    }
    return inverse;
  }
}
