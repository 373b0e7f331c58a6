package org.dithergen.model;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.dithergen.Internal;
import org.dithergen.spec.FixedFormat;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.NumberFormat;

/**
 * The numbers of a format as a grid over the floats. A float is an even number of steps, and a
 * remainder below two steps; the step depends only on its exponent, so tables have all that is
 * needed to take it apart and to put it together.
 *
 * <p>In floating point a step has the float's sign, so that its magnitude is rounded. For integers
 * the remainder has it.
 */
@Internal
public final class StepGrid {
  /** Enough for any fraction that is not below 2^-36, and so for all that can round up. */
  static final int FRACTION_BITS = 60;

  private static final int MANTISSA_BITS = 23;
  private static final int MANTISSA = (1 << MANTISSA_BITS) - 1;
  private static final int EXPONENTS = 256;
  private static final Map<NumberFormat, StepGrid> GRIDS = new ConcurrentHashMap<>();

  private final NumberFormat format;
  private final boolean integers;
  private final double step;
  private final double largest;
  private final double least;

  /**
   * By a float's sign and exponent: what turns its mantissa into a remainder, and its hidden bit's
   * share of that.
   */
  private final long[] weights = new long[2 * EXPONENTS];

  private final long[] hidden = new long[2 * EXPONENTS];

  /** What turns a distance into a remainder. */
  private final double[] gains = new double[2 * EXPONENTS];

  /** The bits that make up the even number of steps. */
  private final int[] evenBits = new int[2 * EXPONENTS];

  /** NaN if the float is not finite. */
  private final float[] steps = new float[2 * EXPONENTS];

  /** The code of a power of two, and the bits of a mantissa that lie below a step. */
  private final int[] firstCodes = new int[2 * EXPONENTS];

  private final int[] lostBits = new int[2 * EXPONENTS];

  /** A grid never changes, and a check may start thousands of models. */
  public static StepGrid of(NumberFormat format) {
    return GRIDS.computeIfAbsent(format, StepGrid::new);
  }

  private StepGrid(NumberFormat format) {
    this.format = format;
    integers = format instanceof FixedFormat;
    step = format.step(0);
    largest = format.largest();
    least = format.decode(format.encode(-2 * largest));
    for (int index = 0; index < steps.length; index++) {
      int field = index % EXPONENTS;
      int exponent = Math.max(1, field) - Float.MAX_EXPONENT;
      int stepExponent = Math.getExponent(format.step(FloatFormat.powerOfTwo(exponent)));
      int lost = Math.max(0, stepExponent - (exponent - MANTISSA_BITS));
      boolean finite = field < EXPONENTS - 1;
      float sign = index < EXPONENTS || integers ? 1f : -1f;
      weights[index] = finite && lost <= FRACTION_BITS ? 1L << (FRACTION_BITS - lost) : 0;
      hidden[index] = field == 0 ? 0 : weights[index] << MANTISSA_BITS;
      gains[index] = Math.scalb((double) sign, FRACTION_BITS - stepExponent);
      evenBits[index] = lost < MANTISSA_BITS ? -2 << lost : Integer.MIN_VALUE;
      steps[index] = finite ? Math.scalb(sign, stepExponent) : Float.NaN;
      firstCodes[index] =
          integers ? 0 : (int) format.encode(Float.intBitsToFloat(index << MANTISSA_BITS));
      lostBits[index] = Math.min(lost, MANTISSA_BITS);
    }
  }

  /**
   * Each remainder in steps of a floating-point format, with {@link #FRACTION_BITS} bits behind the
   * point; 0 if there is no number.
   */
  void remainders(float[] values, int count, long[] remainders) {
    for (int i = 0; i < count; i++) {
      int bits = Float.floatToRawIntBits(values[i]);
      int index = bits >>> MANTISSA_BITS;
      // The even steps overflow, or are masked away.
      remainders[i] =
          ((bits & MANTISSA) * weights[index] + hidden[index]) & ((2L << FRACTION_BITS) - 1);
    }
  }

  /**
   * The same for any format, of the samples from..to-1 over a divisor of few bits. Their quotients,
   * as floats, go into the results. A double is so much longer than a sample that it lies on the
   * same side of every tie as the true quotient does; the float does so for the grid itself.
   */
  void divide(FloatBatch batch, int from, int to, double divisor) {
    for (int i = from; i < to; i++) {
      double quotient = integers ? held(batch.values[i] / divisor) : batch.values[i] / divisor;
      int bits = Float.floatToRawIntBits((float) quotient);
      int index = bits >>> MANTISSA_BITS;
      batch.results[i] = (float) quotient;
      batch.exact[i] =
          (long)
              Math.floor((quotient - Float.intBitsToFloat(bits & evenBits[index])) * gains[index]);
    }
  }

  /** A value whose floor is out of range has no fraction, and NaN gives 0. */
  private double held(double value) {
    return value >= least && value < largest + step
        ? value
        : value < least ? least : value > 0 ? largest : 0;
  }

  /** A value with up to 2 whole steps in place of its remainder; NaN if it is not finite. */
  float withSteps(float value, int count) {
    int bits = Float.floatToRawIntBits(value);
    int index = bits >>> MANTISSA_BITS;
    return Float.intBitsToFloat(bits & evenBits[index]) + count * steps[index];
  }

  /** The code of one of the format's numbers. That of a negative integer has its sign extended. */
  public long code(float number) {
    if (integers) {
      return (long) (number / step);
    }
    int bits = Float.floatToRawIntBits(number);
    int index = bits >>> MANTISSA_BITS;
    return Float.isNaN(number)
        ? format.encode(number)
        : Integer.toUnsignedLong(firstCodes[index] + ((bits & MANTISSA) >>> lostBits[index]));
  }
}
