package org.dithergen.catalog.stream;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.dithergen.expr.Curve;
import org.dithergen.expr.Interval;
import org.dithergen.spec.SpecException;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;

/** Fits a polynomial by least squares, with each Bernstein coefficient held to [0, 1]. */
final class BernsteinFit {
  private static final int POINTS = 256;

  static {
    // Otherwise the solver prints a notice on a machine that it does not know.
    System.setProperty("shut.up.ojAlgo", "true");
  }

  private BernsteinFit() {}

  /** The coefficients for each of some equal segments of a function on [0, 1]. */
  static double[][] of(DoubleUnaryOperator function, int degree, int segments) {
    return IntStream.range(0, segments)
        .mapToObj(
            segment -> of(within -> function.applyAsDouble((segment + within) / segments), degree))
        .toArray(double[][]::new);
  }

  private static double[] of(DoubleUnaryOperator function, int degree) {
    double[][] gram = new double[degree + 1][degree + 1];
    double[] moments = new double[degree + 1];
    for (int point = 0; point < POINTS; point++) {
      double x = (point + 0.5) / POINTS;
      double[] basis = Curve.basis(degree, x);
      double y = function.applyAsDouble(x);
      for (int i = 0; i <= degree; i++) {
        moments[i] += basis[i] * y;
        for (int j = 0; j <= degree; j++) {
          gram[i][j] += basis[i] * basis[j];
        }
      }
    }
    ExpressionsBasedModel model = new ExpressionsBasedModel();
    List<Variable> coefficients =
        IntStream.rangeClosed(0, degree)
            .mapToObj(index -> model.addVariable("c" + index).lower(0).upper(1))
            .toList();
    org.ojalgo.optimisation.Expression squares = model.addExpression("squares").weight(1);
    for (int i = 0; i <= degree; i++) {
      squares.set(coefficients.get(i), -2 * moments[i]);
      for (int j = 0; j <= degree; j++) {
        squares.set(coefficients.get(i), coefficients.get(j), gram[i][j]);
      }
    }
    Optimisation.Result best = model.minimise();
    if (!best.getState().isFeasible()) {
      throw new SpecException("no fit of degree " + degree + " was found; lower the degree");
    }
    return IntStream.rangeClosed(0, degree)
        .mapToDouble(index -> Interval.UNIT.nearest(best.doubleValue(index)))
        .toArray();
  }
}
