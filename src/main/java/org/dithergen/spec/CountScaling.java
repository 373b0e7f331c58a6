package org.dithergen.spec;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import org.dithergen.Internal;
import org.dithergen.expr.Interval;

/**
 * Turns a count of pulses into the nearest W-bit operand: (count * factor + offset) >> shift, held
 * to its range.
 *
 * @param shift enough that the rounding of the factor costs under an eighth of a step
 */
@Internal
public record CountScaling(BigInteger factor, BigInteger offset, int shift, int width) {
  /**
   * For counts up to the largest in size, where count / N is to be given as a share of the
   * interval.
   */
  public static CountScaling of(StreamSpec spec, long largest, Interval interval) {
    int shift = Long.SIZE - Long.numberOfLeadingZeros(largest) + 3;
    double steps = Math.scalb(1 / interval.span(), spec.width() + shift);
    BigInteger factor = whole(steps / spec.length());
    BigInteger offset = whole(Math.scalb(0.5, shift) - interval.least() * steps);
    int spare = Math.min(shift, factor.signum() == 0 ? 0 : factor.getLowestSetBit());
    return new CountScaling(
        factor.shiftRight(spare), offset.shiftRight(spare), shift - spare, spec.width());
  }

  private static BigInteger whole(double value) {
    return BigDecimal.valueOf(value).setScale(0, RoundingMode.HALF_EVEN).toBigInteger();
  }
}
