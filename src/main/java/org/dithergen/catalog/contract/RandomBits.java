package org.dithergen.catalog.contract;

import org.dithergen.model.RandomSupply;
import org.dithergen.spec.Entropy;
import org.dithergen.spec.Limits;
import org.dithergen.spec.SpecException;

/**
 * Where a design's random bits come from.
 *
 * @param lfsrBits the least degree of each generator
 * @param reseeds whether the generators take seeds at run time too
 */
public record RandomBits(long seed, int lfsrBits, Entropy entropy, boolean reseeds) {
  /** What a user gets without asking. */
  public static final RandomBits USUAL =
      new RandomBits(1, Limits.USUAL_LFSR_BITS, Entropy.LFSR, false);

  /** Refuses a seed with nothing to start. */
  public RandomBits {
    if (reseeds && entropy == Entropy.PORT) {
      throw new SpecException(
          "--reseed loads the internal generators, which --entropy port replaces; drop one of them");
    }
  }

  /** The generators as a model sees them. */
  public RandomSupply supply() {
    return RandomSupply.seeded(seed, lfsrBits);
  }
}
