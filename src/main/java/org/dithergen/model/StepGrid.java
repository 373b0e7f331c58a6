package org.dithergen.model;

import org.dithergen.Internal;
import org.dithergen.number.Sizes;
import org.dithergen.spec.FixedFormat;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.NumberFormat;

/**
 * The numbers of a format as a grid over the floats. A float is an even number of steps, and a
 * remainder of up to two steps. In floating point a step has the float's sign, so that its
 * magnitude is rounded. For integers the remainder has it.
 *
 * <p>Java 17 gives a loop vector instructions only if it is short, has no branch and no table, and
 * goes through arrays of one type side by side. So the arithmetic has loops of its own, between
 * others that only change a type.
 */
@Internal
public final class StepGrid {
  /** Enough for any fraction that is not below 2^-36, and so for all that can round up. */
  static final int FRACTION_BITS = 60;

  private static final float PARTS = 1L << FRACTION_BITS;
  private static final int MANTISSA_BITS = 23;
  private static final int INFINITY = Float.floatToRawIntBits(Float.POSITIVE_INFINITY);

  /** From here to twice as much, the floats are the even numbers. */
  private static final float EVEN = 2 << MANTISSA_BITS;

  private final NumberFormat format;
  private final boolean integers;
  private final int mantissaBits;

  /**
   * A float's unit is the power of two at or below it, or this if that is less. For integers it is
   * always this. Unlike a step, it is never subnormal.
   */
  private final float leastUnit;

  private final float stepsInUnit;

  /** For a floating-point format, or for integers of up to 16 bits. */
  public StepGrid(NumberFormat format) {
    this.format = format;
    integers = format instanceof FixedFormat;
    mantissaBits = format.either(FloatFormat::mantissaBits, fixed -> 0);
    stepsInUnit = 1 << mantissaBits;
    leastUnit = (float) (format.step(0) * stepsInUnit);
  }

  /**
   * Takes floats apart, for a floating-point format. Each remainder has {@link #FRACTION_BITS} bits
   * behind the point, and is 0 if there is no number.
   */
  void split(float[] values, FloatBatch batch, int count) {
    count(values, batch, count);
    float[] steps = batch.floats;
    float[] evens = batch.evens;
    for (int i = 0; i < count; i++) {
      steps[i] = (steps[i] - evens[i]) * PARTS;
    }
    for (int i = 0; i < count; i++) {
      batch.exact[i] = (long) steps[i];
    }
  }

  /** Finds each value's unit, its size in steps, and the even steps among those. */
  private void count(float[] values, FloatBatch batch, int count) {
    float[] units = batch.units;
    float[] steps = batch.floats;
    float[] evens = batch.evens;
    int exponent = integers ? 0 : INFINITY;
    int least = Float.floatToRawIntBits(leastUnit);
    for (int i = 0; i < count; i++) {
      int bits = Float.floatToRawIntBits(values[i]);
      units[i] =
          Float.intBitsToFloat(Math.max(bits & exponent, least) | (bits & Integer.MIN_VALUE));
    }
    for (int i = 0; i < count; i++) {
      steps[i] = values[i] / units[i] * stepsInUnit;
    }
    for (int i = 0; i < count; i++) {
      evens[i] = Math.abs(steps[i] - 1) + EVEN - EVEN;
    }
  }

  /**
   * The same for any format, of the samples over their divisors, which have few bits. A double is
   * so much longer than a sample that it lies on the same side of every tie as the true quotient
   * does; a float does so for the grid itself.
   */
  void splitQuotients(FloatBatch batch, int count) {
    double[] quotients = batch.quotients;
    double[] others = batch.divisors;
    widen(batch.values, quotients, count);
    divide(quotients, others, count);
    if (integers) {
      confine(quotients, count);
    }
    narrow(quotients, batch.scaled, count);
    count(batch.scaled, batch, count);
    if (integers) {
      moveSigns(batch.units, batch.evens, count);
    }
    divide(quotients, widen(batch.units, others, count), count);
    dropEvenSteps(quotients, widen(batch.evens, others, count), count);
    for (int i = 0; i < count; i++) {
      batch.exact[i] = (long) quotients[i];
    }
  }

  private static double[] widen(float[] floats, double[] doubles, int count) {
    for (int i = 0; i < count; i++) {
      doubles[i] = floats[i];
    }
    return doubles;
  }

  private static void narrow(double[] doubles, float[] floats, int count) {
    for (int i = 0; i < count; i++) {
      floats[i] = (float) doubles[i];
    }
  }

  private static void divide(double[] dividends, double[] divisors, int count) {
    for (int i = 0; i < count; i++) {
      dividends[i] /= divisors[i];
    }
  }

  /** A value whose floor is out of range has no fraction, and NaN gives 0. */
  private void confine(double[] values, int count) {
    double largest = format.largest();
    double least = format.decode(format.encode(-2 * largest));
    for (int i = 0; i < count; i++) {
      double value = values[i];
      if (!(value >= least && value < largest + leastUnit)) {
        values[i] = value < least ? least : value > 0 ? largest : 0;
      }
    }
  }

  private void moveSigns(float[] units, float[] evens, int count) {
    for (int i = 0; i < count; i++) {
      evens[i] *= units[i] / leastUnit;
      units[i] = leastUnit;
    }
  }

  private void dropEvenSteps(double[] sizes, double[] evens, int count) {
    for (int i = 0; i < count; i++) {
      sizes[i] = Math.floor((sizes[i] * stepsInUnit - evens[i]) * PARTS);
    }
  }

  /**
   * Puts the floats together again, each with up to 2 whole steps in place of its remainder, and
   * adds a zero. What was not finite becomes NaN.
   */
  void join(FloatBatch batch, int count, float zero) {
    float[] results = batch.results;
    float[] evens = batch.evens;
    float[] units = batch.units;
    float share = 1 / stepsInUnit;
    for (int i = 0; i < count; i++) {
      results[i] = (int) batch.rounded[i];
    }
    for (int i = 0; i < count; i++) {
      results[i] = (evens[i] + results[i]) * share * units[i] + zero;
    }
  }

  /** The codes of so many results. That of a negative integer has its sign extended. */
  public void encode(FloatBatch batch, int count, int[] codes) {
    float[] results = batch.results;
    if (integers) {
      float gain = 1 / leastUnit;
      for (int i = 0; i < count; i++) {
        codes[i] = (int) (results[i] * gain);
      }
      return;
    }
    // The subnormal numbers move into the octave below the normal ones, unless floats have them.
    float[] sizes = batch.floats;
    float half = leastUnit == Float.MIN_NORMAL ? 0 : 0.5f;
    for (int i = 0; i < count; i++) {
      float size = Math.abs(results[i]);
      sizes[i] = Math.max(size, size * half + leastUnit * half);
    }
    int first = Float.floatToRawIntBits(leastUnit * half);
    int lost = MANTISSA_BITS - mantissaBits;
    int sign = 1 << (format.bits() - 1);
    for (int i = 0; i < count; i++) {
      codes[i] =
          ((Float.floatToRawIntBits(sizes[i]) - first) >>> lost)
              | ((Float.floatToRawIntBits(results[i]) >> 31) & sign);
    }
    for (int i = Sizes.nextAbove(Float.MAX_VALUE, results, 0, count);
        i < count;
        i = Sizes.nextAbove(Float.MAX_VALUE, results, i + 1, count)) {
      codes[i] = (int) format.encode(results[i]);
    }
  }
}
