package org.dithergen.catalog.contract;

import java.util.SplittableRandom;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.NumberFormat;

/** Codes to try on a block that converts them. */
interface Samples {
  /** Those at which hardware is likeliest to be wrong. */
  long[] corners();

  /** A random one that is harder on the hardware than most. */
  long awkward(SplittableRandom random);

  /** A random one of the kind that error figures are taken from. */
  long typical(SplittableRandom random);

  /** For samples of one format on their way to another. */
  static Samples of(NumberFormat from, NumberFormat to) {
    return from instanceof FloatFormat source && to instanceof FloatFormat aim
        ? new FloatingPoint(source, aim)
        : new MixedSamples(from, to);
  }
}
