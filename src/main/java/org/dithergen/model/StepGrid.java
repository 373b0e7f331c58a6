package org.dithergen.model;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.dithergen.spec.FloatFormat;

/**
 * The numbers of a format as a grid over the floats. A float's size is an even number of steps, and
 * a remainder below two steps; the step depends only on its exponent, so tables have all that is
 * needed to take it apart and to put it together.
 */
final class StepGrid {
  /** Enough for any fraction that is not below 2^-36, and so for all that can round up. */
  static final int FRACTION_BITS = 60;

  private static final int MANTISSA_BITS = 23;
  private static final int EXPONENTS = 256;

  /**
   * By a float's sign and exponent: what turns its mantissa into a remainder, and its hidden bit's
   * share of that.
   */
  private static final Map<FloatFormat, StepGrid> GRIDS = new ConcurrentHashMap<>();

  private final long[] weights = new long[2 * EXPONENTS];

  private final long[] hidden = new long[2 * EXPONENTS];

  /** The bits that make up the even number of steps. */
  private final int[] evenBits = new int[2 * EXPONENTS];

  /** With the float's sign; NaN if it is not finite. */
  private final float[] steps = new float[2 * EXPONENTS];

  /** A grid never changes, and a check may start thousands of models. */
  static StepGrid of(FloatFormat format) {
    return GRIDS.computeIfAbsent(format, StepGrid::new);
  }

  private StepGrid(FloatFormat format) {
    for (int index = 0; index < steps.length; index++) {
      int field = index % EXPONENTS;
      int exponent = Math.max(1, field) - Float.MAX_EXPONENT;
      int stepExponent = Math.max(exponent, format.leastExponent()) - format.mantissaBits();
      int lost = stepExponent - (exponent - MANTISSA_BITS);
      boolean finite = field < EXPONENTS - 1;
      weights[index] = finite && lost <= FRACTION_BITS ? 1L << (FRACTION_BITS - lost) : 0;
      hidden[index] = field == 0 ? 0 : weights[index] << MANTISSA_BITS;
      evenBits[index] = lost < MANTISSA_BITS ? -2 << lost : Integer.MIN_VALUE;
      steps[index] = finite ? Math.scalb(index < EXPONENTS ? 1f : -1f, stepExponent) : Float.NaN;
    }
  }

  /**
   * Each remainder in steps, with {@link #FRACTION_BITS} bits behind the point; 0 if there is no
   * number.
   */
  void remainders(float[] values, int count, long[] remainders) {
    for (int i = 0; i < count; i++) {
      int bits = Float.floatToRawIntBits(values[i]);
      int index = bits >>> MANTISSA_BITS;
      // The even steps overflow, or are masked away.
      remainders[i] =
          ((bits & ((1 << MANTISSA_BITS) - 1)) * weights[index] + hidden[index])
              & ((2L << FRACTION_BITS) - 1);
    }
  }

  /** A value with 0, 1 or 2 whole steps in place of its remainder; NaN if it is not finite. */
  float withSteps(float value, int count) {
    int bits = Float.floatToRawIntBits(value);
    int index = bits >>> MANTISSA_BITS;
    return Float.intBitsToFloat(bits & evenBits[index]) + count * steps[index];
  }
}
