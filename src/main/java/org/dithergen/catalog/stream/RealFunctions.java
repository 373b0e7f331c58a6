package org.dithergen.catalog.stream;

import java.util.Arrays;
import java.util.EmptyStackException;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import net.objecthunter.exp4j.ExpressionBuilder;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.math3.analysis.interpolation.LinearInterpolator;
import org.apache.commons.math3.analysis.polynomials.PolynomialSplineFunction;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.special.Erf;
import org.dithergen.spec.SpecException;
import org.dithergen.support.Words;
import org.dithergen.text.Spelling;

/** The functions that users give: as a formula in x, or as points. */
final class RealFunctions {
  private static final int MOST_CHARACTERS = 500;
  private static final String KNOWN =
      "exp, log, pow, sqrt, sin, cos, tan, tanh, erf, abs, min, max, relu, sigmoid and gelu";

  private RealFunctions() {}

  /** It gives NaN where it has no value. */
  static DoubleUnaryOperator parse(String text) {
    if (text.length() > MOST_CHARACTERS) {
      throw new SpecException(
          "--of may have " + MOST_CHARACTERS + " characters, not " + text.length());
    }
    try {
      net.objecthunter.exp4j.Expression formula =
          new ExpressionBuilder(text.replace("**", "^"))
              .variable("x")
              .functions(
                  named("ln", 1, x -> Math.log(x[0])),
                  named("erf", 1, x -> Erf.erf(x[0])),
                  named("min", 2, x -> Math.min(x[0], x[1])),
                  named("max", 2, x -> Math.max(x[0], x[1])),
                  named("relu", 1, x -> Math.max(0, x[0])),
                  named("sigmoid", 1, x -> 1 / (1 + Math.exp(-x[0]))),
                  named("gelu", 1, x -> x[0] * (1 + Erf.erf(x[0] / Math.sqrt(2))) / 2))
              .build();
      if (!formula.validate(false).isValid()) {
        throw new IllegalArgumentException(
            "an operator or a function has too few operands, or too many");
      }
      return x -> value(formula, x);
    } catch (IllegalArgumentException | EmptyStackException e) {
      throw new SpecException(
          "--of %s cannot be read (%s); write it in x, with + - * / ^, pi, e, %s"
              .formatted(
                  Spelling.quoted(text),
                  Words.markingControls(
                      StringUtils.abbreviate(
                          StringUtils.substringBefore(
                              Objects.requireNonNullElse(
                                  e.getMessage(), "a parenthesis closes nothing"),
                              " in expression"),
                          80)),
                  KNOWN));
    }
  }

  private static double value(net.objecthunter.exp4j.Expression formula, double x) {
    synchronized (formula) {
      try {
        return formula.setVariable("x", x).evaluate();
      } catch (ArithmeticException | MathIllegalStateException noValue) {
        return Double.NaN;
      }
    }
  }

  private static net.objecthunter.exp4j.function.Function named(
      String name, int arguments, ToDoubleFunction<double[]> value) {
    return new net.objecthunter.exp4j.function.Function(name, arguments) {
      @Override
      public double apply(double... x) {
        return value.applyAsDouble(x);
      }
    };
  }

  /** The straight lines between the points, in any order; those with one x count by their mean. */
  static PolynomialSplineFunction through(double[][] points) {
    if (Arrays.stream(points).anyMatch(point -> point.length != 2)) {
      throw new SpecException("--table needs a row for each point, with the two columns x and y");
    }
    SortedMap<Double, Double> means =
        Arrays.stream(points)
            .collect(
                Collectors.groupingBy(
                    point -> point[0] + 0.0,
                    TreeMap::new,
                    Collectors.averagingDouble(point -> point[1])));
    if (means.size() < 2) {
      throw new SpecException("--table needs points at two values of x or more");
    }
    return new LinearInterpolator()
        .interpolate(
            means.keySet().stream().mapToDouble(x -> x).toArray(),
            means.values().stream().mapToDouble(y -> y).toArray());
  }
}
