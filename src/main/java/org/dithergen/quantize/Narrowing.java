package org.dithergen.quantize;

import org.dithergen.data.tensor.Tensor;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.NumberFormat;
import org.dithergen.spec.Rounding;

/**
 * How a value, times its factor, becomes the sample that a block takes. A finite one stays finite.
 */
final class Narrowing {
  /** Rounding to odd must leave two bits more than the result has. */
  private static final int MOST_BITS_AFTER_ODD = FloatFormat.FP32.precision() - 2;

  private final FloatFormat from;
  private final NumberFormat to;
  private final Rounding scheme;

  /** The greatest size of a finite sample. */
  private final float limit;

  /** Whether a sample is a float, and needs no rounding to a narrower format. */
  private final boolean fits;

  Narrowing(Tensor tensor, Recipe recipe, Conversion conversion) {
    from = (FloatFormat) conversion.from();
    to = conversion.to().format();
    scheme = conversion.decision().scheme();
    // The rounding of such a factor must not take the largest value past the format.
    limit = recipe.reachesLargest() ? (float) recipe.largest() : Float.MAX_VALUE;
    fits =
        from.holds(
            recipe.factors.isPresent() ? FloatFormat.FP32 : tensor.type().source().orElseThrow());
  }

  /**
   * Makes samples of so many values, from the first on. Returns how many the block's own format has
   * changed.
   */
  int fill(Values values, int first, double factor, float[] samples, int place, int count) {
    if (values.wide) {
      for (int i = 0; i < count; i++) {
        samples[place + i] = ofDouble(values.doubles[first + i], factor);
      }
    } else if (factor == 1 && limit == Float.MAX_VALUE) {
      System.arraycopy(values.floats, first, samples, place, count);
    } else {
      for (int i = 0; i < count; i++) {
        float value = values.floats[first + i];
        float product = (float) (value * factor);
        samples[place + i] = Math.abs(product) <= limit ? product : beyond(value);
      }
    }
    return fits ? 0 : narrow(samples, place, place + count);
  }

  private float beyond(double value) {
    return Double.isFinite(value) ? Math.copySign(limit, (float) value) : (float) value;
  }

  private float ofDouble(double value, double factor) {
    double product = value * factor;
    if (!(Math.abs(product) <= limit)) {
      return beyond(value);
    }
    if (scheme.isRandom() && fits) {
      return (float) product;
    }
    return toOdd(fits && to.precision() > MOST_BITS_AFTER_ODD ? rounded(product) : product);
  }

  private int narrow(float[] samples, int first, int end) {
    int changed = 0;
    for (int i = first; i < end; i++) {
      float sample = samples[i];
      double held =
          Float.isFinite(sample)
              ? Math.max(-from.largest(), Math.min(from.largest(), sample))
              : sample;
      samples[i] = (float) from.decode(from.encode(held));
      changed += samples[i] == sample || (Float.isNaN(sample) && Float.isNaN(samples[i])) ? 0 : 1;
    }
    return changed;
  }

  /**
   * The number itself, or the float beside it whose last bit is set. That is never a tie of a
   * narrower format, nor on the other side of one.
   */
  private static float toOdd(double number) {
    float nearest = (float) number;
    return nearest == number || (Float.floatToRawIntBits(nearest) & 1) == 1
        ? nearest
        : Math.nextAfter(nearest, number);
  }

  /** For a format so near to fp32 that no float in between could tell the block which way to go. */
  private double rounded(double number) {
    double step = to.step(number);
    double steps = Math.abs(number) / step;
    double whole =
        switch (scheme) {
          case NEAREST_EVEN -> Math.rint(steps);
          case NEAREST -> (double) Math.round(steps);
          case TOWARD_ZERO -> Math.floor(steps);
          case STOCHASTIC, DITHER, SYSTEMATIC, FEEDBACK -> steps;
        };
    return Math.copySign(whole * step, number);
  }
}
