package org.dithergen.catalog.stream;

import java.util.Optional;
import java.util.stream.Stream;
import org.dithergen.expr.Interval;

/** The functions that have a name, each with the intervals over which it is usually wanted. */
public enum Activation {
  RELU("relu(x)", -1, 1, 0, 1, 1),
  SIGMOID("sigmoid(x)", -8, 8, 0, 1, 0.25),
  TANH("tanh(x)", -4, 4, -1, 1, 1),
  GELU("gelu(x)", -4, 4, -0.25, 4, 1.13),
  /** With an exponent after its formula. Below 1, it is steep without limit at 0. */
  GAMMA("x^", 0, 1, 0, 1, Double.POSITIVE_INFINITY);

  final String formula;
  private final double first;
  private final double last;
  private final double least;
  private final double greatest;
  private final double steepest;

  Activation(
      String formula, double first, double last, double least, double greatest, double steepest) {
    this.formula = formula;
    this.first = first;
    this.last = last;
    this.least = least;
    this.greatest = greatest;
    this.steepest = steepest;
  }

  static Optional<Activation> withFormula(String text) {
    return Stream.of(values()).filter(each -> each.formula.equals(text)).findFirst();
  }

  /** Whether it is made of straight lines, which a curve of degree 1 follows exactly. */
  public boolean isStraight() {
    return switch (this) {
      case RELU -> true;
      case SIGMOID, TANH, GELU, GAMMA -> false;
    };
  }

  public Interval domain() {
    return new Interval(first, last);
  }

  /**
   * What its values stay within on a domain; one that grows without limit ends where the domain
   * does.
   */
  Interval range(Interval domain) {
    return new Interval(
        least,
        this == RELU || this == GELU ? (domain.greatest() > 0 ? domain.greatest() : 1) : greatest);
  }

  /** A bound on the size of its slope. */
  public double steepest() {
    return steepest;
  }
}
