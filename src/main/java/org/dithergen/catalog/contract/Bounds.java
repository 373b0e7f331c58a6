package org.dithergen.catalog.contract;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.OptionalDouble;

/**
 * What a block promises of its error at any operands, given uniform random bits.
 *
 * @param bias what the mean error never exceeds in size
 * @param worst what no single error exceeds in size; absent where only the range limits it
 */
public record Bounds(String unit, double bias, OptionalDouble worst) {
  /** Of a block that makes no error. */
  public static final Bounds EXACT = new Bounds("none", 0, OptionalDouble.of(0));

  /** Of a sum of so many results. */
  public Bounds times(double count) {
    return new Bounds(unit, bias * count, worst.stream().map(value -> value * count).findFirst());
  }

  /** With an error that every result may have on top. */
  public Bounds plus(double error) {
    return new Bounds(unit, bias + error, worst.stream().map(value -> value + error).findFirst());
  }

  /** A bound to four digits, which is still a bound. */
  public static BigDecimal roundedUp(double bound) {
    return new BigDecimal(
        new BigDecimal(bound)
            .round(new MathContext(4, RoundingMode.UP))
            .stripTrailingZeros()
            .toPlainString());
  }
}
