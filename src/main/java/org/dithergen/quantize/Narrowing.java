package org.dithergen.quantize;

import org.dithergen.data.tensor.ElementType;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Rounding;

/**
 * How a value, times its tensor's scale, becomes the float that a block takes. A finite one stays
 * finite.
 */
final class Narrowing {
  /** Rounding to odd must leave two bits more than the result has. */
  private static final int MOST_BITS_AFTER_ODD = FloatFormat.FP32.mantissaBits() - 2;

  private Narrowing() {}

  /** Makes samples of so many values, from the first on. */
  static void fill(Job job, double[] values, int first, float[] samples, int place, int count) {
    double factor = job.factor();
    Rounding scheme = job.block().plan().decision().scheme();
    FloatFormat to = job.to();
    boolean once = job.tensor().type().equals(ElementType.F64) && !scheme.isRandom();
    for (int i = 0; i < count; i++) {
      double value = values[first + i];
      double product = value * factor;
      if (!(Math.abs(product) <= Float.MAX_VALUE)) {
        samples[place + i] =
            Double.isFinite(value)
                ? Math.copySign(Float.MAX_VALUE, (float) product)
                : (float) value;
      } else if (!once) {
        samples[place + i] = (float) product;
      } else {
        samples[place + i] =
            toOdd(to.mantissaBits() > MOST_BITS_AFTER_ODD ? rounded(product, to, scheme) : product);
      }
    }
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
  private static double rounded(double number, FloatFormat to, Rounding scheme) {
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
