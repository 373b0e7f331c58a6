package org.dithergen.expr;

import java.math.BigDecimal;
import java.util.DoubleSummaryStatistics;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/** The numbers from least to greatest. */
public record Interval(double least, double greatest) {
  /** From 0 to 1. */
  public static final Interval UNIT = new Interval(0, 1);

  /** Its length. */
  public double span() {
    return greatest - least;
  }

  /** The number so far along it, where 0 is its start and 1 its end. */
  public double at(double share) {
    return least + share * span();
  }

  /** How far along it a number lies. */
  public double shareOf(double value) {
    return (value - least) / span();
  }

  /** The number in it that is nearest to this one. */
  public double nearest(double value) {
    return Math.max(least, Math.min(greatest, value));
  }

  @Override
  public String toString() {
    return "[" + plain(least) + ", " + plain(greatest) + "]";
  }

  private static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  /** One minus each. */
  Interval complement() {
    return new Interval(1 - greatest, 1 - least);
  }

  Interval plus(Interval other) {
    return new Interval(least + other.least, greatest + other.greatest);
  }

  Interval minus(Interval other) {
    return new Interval(least - other.greatest, greatest - other.least);
  }

  /** For a function that never falls as either of its arguments rises. */
  Interval with(Interval other, DoubleBinaryOperator rising) {
    return new Interval(
        rising.applyAsDouble(least, other.least), rising.applyAsDouble(greatest, other.greatest));
  }

  /** For ends of either sign. */
  Interval times(Interval other) {
    DoubleSummaryStatistics ends =
        DoubleStream.of(
                least * other.least,
                least * other.greatest,
                greatest * other.least,
                greatest * other.greatest)
            .summaryStatistics();
    return new Interval(ends.getMin(), ends.getMax());
  }

  Interval map(DoubleUnaryOperator rising) {
    return new Interval(rising.applyAsDouble(least), rising.applyAsDouble(greatest));
  }
}
