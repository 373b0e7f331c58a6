package org.dithergen.study;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.dithergen.text.Spelling;

/** A measured value with its 95% confidence interval. */
public record Estimate(double value, double low, double high) {
  private static final double ROUNDOFF = 1e-12;
  private static final double TAIL = 0.975;

  public static Estimate exact(double value) {
    return new Estimate(value, value, value);
  }

  /** The mean of independent samples, with Student's interval. */
  public static Estimate mean(double... samples) {
    double mean = StatUtils.mean(samples);
    return samples.length < 2
        ? exact(mean)
        : around(mean, Math.sqrt(StatUtils.variance(samples) / samples.length), samples.length - 1);
  }

  /** The variance of independent samples, with the interval that holds for normal ones. */
  public static Estimate variance(double... samples) {
    int freedom = samples.length - 1;
    double variance = StatUtils.variance(samples);
    ChiSquaredDistribution chi = new ChiSquaredDistribution(null, freedom);
    return new Estimate(
        variance,
        freedom * variance / chi.inverseCumulativeProbability(TAIL),
        freedom * variance / chi.inverseCumulativeProbability(1 - TAIL));
  }

  /**
   * The slope of log y against log x, from the points where y is positive; NaN without two of them.
   */
  public static Estimate slope(List<Plot.Point> points) {
    SimpleRegression fit = new SimpleRegression();
    points.stream()
        .filter(point -> point.y().value > 0)
        .forEach(point -> fit.addData(Math.log(point.x()), Math.log(point.y().value)));
    return fit.getN() < 3
        ? exact(fit.getSlope())
        : around(fit.getSlope(), fit.getSlopeStdErr(), fit.getN() - 2);
  }

  private static Estimate around(double value, double standardError, long freedom) {
    double half =
        standardError
            * new TDistribution(null, (double) freedom).inverseCumulativeProbability(TAIL);
    return new Estimate(value, value - half, value + half);
  }

  public Estimate map(DoubleUnaryOperator rising) {
    return new Estimate(
        rising.applyAsDouble(value), rising.applyAsDouble(low), rising.applyAsDouble(high));
  }

  public String text() {
    return text(3);
  }

  /** With so many digits of the value. */
  public String text(int digits) {
    return Spelling.number(value, digits)
        + (high - low > ROUNDOFF * Math.abs(value)
            ? " ± " + Spelling.number((high - low) / 2, 2)
            : "");
  }

  /** The square root of a mean square. */
  public Estimate root() {
    return map(square -> Math.sqrt(Math.max(0, square)));
  }
}
