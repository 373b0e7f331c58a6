package org.dithergen.quantize;

import org.dithergen.data.tensor.ElementType;
import org.dithergen.spec.FloatFormat;

/**
 * How elements become the values that they stand for.
 *
 * @param divisor the factor that was given, if any; otherwise 1
 * @param largest that of the values' type
 */
record Restoring(double divisor, double largest) {
  static Restoring of(double divisor, ElementType type) {
    return new Restoring(divisor, type.format().map(FloatFormat::largest).orElse(Double.MAX_VALUE));
  }

  /**
   * Restores so many elements that share a multiplier. Returns how many lay past the type's range,
   * and were brought within it.
   */
  int apply(float[] elements, int first, double multiplier, double[] values, int place, int count) {
    int confined = 0;
    for (int i = 0; i < count; i++) {
      float element = elements[first + i];
      double value = divisor == 1 ? element * multiplier : element * multiplier / divisor;
      if (!(Math.abs(value) <= largest)) {
        confined += Double.isFinite(value) ? 1 : 0;
        value = outside(element, multiplier, value);
      }
      values[place + i] = value;
    }
    return confined;
  }

  /** Processors differ in which NaN a product gives. */
  private double outside(float element, double multiplier, double value) {
    if (Double.isNaN(value)) {
      return Float.isNaN(element) && !Double.isNaN(multiplier) ? element : Double.NaN;
    }
    return Double.isFinite(value) ? Math.copySign(largest, value) : value;
  }
}
