package org.dithergen.sim.driver;

import org.dithergen.support.SplitMix;

/**
 * The random bits on inputs that belong to no channel. They are a pure function of the cycle, so a
 * checker can work out afterwards what the design was given. sim/driver.cpp has the same formula.
 */
public final class Noise {

  private Noise() {}

  /** One 64-bit word, counted across all such inputs in the order of the ports. */
  public static long word(long seed, long cycle, int word) {
    return SplitMix.mix(SplitMix.mix(seed + (word + 1L) * SplitMix.GAMMA) + cycle * SplitMix.GAMMA);
  }
}
