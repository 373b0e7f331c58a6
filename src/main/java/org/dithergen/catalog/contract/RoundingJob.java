package org.dithergen.catalog.contract;

import org.dithergen.rounding.Conversion;
import org.dithergen.spec.MatmulSpec;

/** What a block that rounds does, in the terms from which a model in another language is made. */
public sealed interface RoundingJob {
  /** It turns samples into results. */
  record OfSamples(Conversion conversion) implements RoundingJob {}

  /** It rounds the elements of two matrices, and sums their products. */
  record OfMatrices(MatmulSpec spec) implements RoundingJob {}
}
