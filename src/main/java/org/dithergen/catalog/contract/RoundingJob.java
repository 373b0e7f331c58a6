package org.dithergen.catalog.contract;

import java.util.OptionalInt;
import org.dithergen.rounding.Conversion;
import org.dithergen.signal.FrameRate;
import org.dithergen.signal.Shaping;
import org.dithergen.spec.MatmulSpec;

/** What a block that rounds does, in the terms from which a model in another language is made. */
public sealed interface RoundingJob {
  /** R, where the job has that parameter. */
  default OptionalInt randomBits() {
    return OptionalInt.empty();
  }

  /** It turns samples into results. */
  record OfSamples(Conversion conversion) implements RoundingJob {
    @Override
    public OptionalInt randomBits() {
      return OptionalInt.of(conversion.decision().randomBits());
    }
  }

  /** It rounds the elements of two matrices, and sums their products. */
  record OfMatrices(MatmulSpec spec) implements RoundingJob {
    @Override
    public OptionalInt randomBits() {
      return OptionalInt.of(spec.randomBits());
    }
  }

  /** It dithers sound, and shapes the noise. */
  record OfSound(Shaping shaping) implements RoundingJob {}

  /** It rounds pixels by a pattern in space and time. */
  record OfPixels(FrameRate control) implements RoundingJob {}
}
