package org.dithergen.sim.driver;

/**
 * The random bits on inputs that belong to no channel. They are a pure function of the cycle, so a
 * checker can work out afterwards what the design was given. sim/driver.cpp has the same formula.
 */
public final class Noise {
  static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

  private Noise() {}

  /** One 64-bit word, counted across all such inputs in the order of the ports. */
  public static long word(long seed, long cycle, int word) {
    return mix(mix(seed + (word + 1L) * GOLDEN_GAMMA) + cycle * GOLDEN_GAMMA);
  }

  /** The output function of SplitMix64. */
  public static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
