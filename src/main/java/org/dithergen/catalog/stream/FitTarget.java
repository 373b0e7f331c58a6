package org.dithergen.catalog.stream;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.dithergen.expr.Curve;
import org.dithergen.expr.Interval;
import org.dithergen.spec.SpecException;
import org.dithergen.spec.StreamSpec;
import org.dithergen.text.Spelling;

/**
 * A function that a curve is to follow, sampled where its errors are judged: at every operand of up
 * to 14 bits, and at the end of the domain.
 */
public final class FitTarget {
  private static final int MOST_GRID_BITS = 14;
  private static final double ROUNDOFF = 1e-9;

  final String text;

  /** Present if it is one of the functions that have a name. */
  final Optional<Activation> name;

  final Interval domain;
  final Interval range;
  private final DoubleUnaryOperator function;
  private final double[] shares;

  /**
   * How far a curve is from it, in its own units.
   *
   * @param where the x of the worst error
   */
  public record Misfit(double rms, double worst, double where) {}

  /** Refuses a function that is not finite, or leaves its range, and says where. */
  FitTarget(String text, DoubleUnaryOperator function, Interval domain, Interval range) {
    this.text = text;
    this.name = Activation.withFormula(text);
    this.function = function;
    this.domain = domain;
    this.range = range;
    shares = new double[(1 << MOST_GRID_BITS) + 1];
    Arrays.setAll(
        shares, point -> range.shareOf(at(domain.at(Math.scalb((double) point, -MOST_GRID_BITS)))));
    int farthest = 0;
    for (int point = 0; point < shares.length; point++) {
      if (!Double.isFinite(shares[point])) {
        throw new SpecException(
            "%s is not finite at x = %s; change it, or --domain"
                .formatted(Spelling.quoted(text), Spelling.number(x(point), 6)));
      }
      farthest =
          Math.abs(shares[point] - 0.5) > Math.abs(shares[farthest] - 0.5) ? point : farthest;
    }
    if (Math.abs(shares[farthest] - 0.5) > 0.5 + ROUNDOFF) {
      DoubleSummaryStatistics all = Arrays.stream(shares).map(range::at).summaryStatistics();
      throw new SpecException(
          "%s is %s at x = %s, outside the range %s; it spans %s to %s, so widen --range, or narrow --domain"
              .formatted(
                  Spelling.quoted(text),
                  Spelling.number(range.at(shares[farthest]), 6),
                  Spelling.number(x(farthest), 6),
                  range,
                  Spelling.number(all.getMin(), 6),
                  Spelling.number(all.getMax(), 6)));
    }
  }

  public Interval domain() {
    return domain;
  }

  public Interval range() {
    return range;
  }

  private double x(int point) {
    return domain.at(Math.scalb((double) point, -MOST_GRID_BITS));
  }

  /** Its value at the nearest x of the domain. */
  public double at(double x) {
    return function.applyAsDouble(domain.nearest(x));
  }

  Curve fit(StreamSpec spec, int degree, int segments) {
    return new Curve(
        BernsteinFit.of(
            share -> shares[(int) Math.round(Math.scalb(share, MOST_GRID_BITS))], degree, segments),
        spec,
        domain,
        range);
  }

  /**
   * Over the operands of this width. Between the samples, the error is taken to change by no more
   * than it does from one to the next.
   */
  Misfit misfit(Curve curve, int width) {
    int stride = 1 << Math.max(0, MOST_GRID_BITS - width);
    double squares = 0;
    double worst = 0;
    int where = 0;
    double error = error(curve, 0);
    for (int point = 0; point + 1 < shares.length; point += stride) {
      double next = error(curve, point + stride);
      double reach =
          width > MOST_GRID_BITS
              ? Math.max(Math.abs(error), Math.abs(next)) + Math.abs(next - error)
              : Math.abs(error);
      squares += error * error;
      where = reach > worst ? point : where;
      worst = Math.max(worst, reach);
      error = next;
    }
    return new Misfit(
        range.span() * Math.sqrt(squares * stride / (shares.length - 1)),
        range.span() * worst,
        x(where));
  }

  private double error(Curve curve, int point) {
    return curve.at(Math.scalb((double) point, -MOST_GRID_BITS)) - shares[point];
  }
}
