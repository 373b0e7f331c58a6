package org.dithergen.model;

import org.dithergen.Internal;
import org.dithergen.spec.Limits;

/** The words that the random source gives after a reset. */
public final class RandomSourceModel {
  private final Draws draws;
  private final long[] word;

  /** Models a source of words with this many bits, 1..32. */
  public RandomSourceModel(int width, long seed) {
    this(width, RandomSupply.seeded(seed, Limits.USUAL_LFSR_BITS));
  }

  /** Models a source that has these generators. */
  @Internal
  public RandomSourceModel(int width, RandomSupply supply) {
    draws = new Draws(supply, 1);
    word = draws.perPulse(0, Limits.width(width));
  }

  /** Returns the next word. */
  public long next() {
    draws.next();
    return word[0];
  }
}
