package org.dithergen.catalog.contract;

import org.dithergen.model.RandomSupply;
import org.dithergen.spec.Entropy;
import org.dithergen.spec.Limits;

/**
 * Where a design's random bits come from.
 *
 * @param lfsrBits the least degree of each generator
 */
public record RandomBits(long seed, int lfsrBits, Entropy entropy) {
  /** What a user gets without asking. */
  public static final RandomBits USUAL = new RandomBits(1, Limits.USUAL_LFSR_BITS, Entropy.LFSR);

  /** The generators as a model sees them. */
  public RandomSupply supply() {
    return RandomSupply.seeded(seed, lfsrBits);
  }
}
