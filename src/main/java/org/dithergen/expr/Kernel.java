package org.dithergen.expr;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.dithergen.spec.Format;
import org.dithergen.spec.Scheme;
import org.ojalgo.optimisation.Variable;

/**
 * An operator that is not linear, and so keeps some state. Its operands are spread, and so is its
 * result; all move only in the slots where the result is used.
 *
 * @param added of a sum, how many of the first parts are added; the others are subtracted
 */
public record Kernel(Operator operator, List<Expression> parts, int added) implements Expression {
  /** What a kernel computes. */
  public enum Operator {
    /** Held to [0, 1]. */
    SUM("sum"),
    MINIMUM("min"),
    MAXIMUM("max"),
    /** The size of a difference. */
    DISTANCE("abs"),
    /** At most 1, and 0 wherever the dividend is. */
    QUOTIENT("quotient"),
    ROOT("sqrt");

    private final String word;

    Operator(String word) {
      this.word = word;
    }

    /** What manifests and datasheets call it. */
    public String word() {
      return word;
    }
  }

  /**
   * Makes one. Two plain variables get their phases from one draw, in the way that cancels their
   * rounding errors: opposite if they are added, and otherwise alike.
   */
  static Kernel of(Operator operator, List<Expression> parts, int added) {
    if (parts.size() != 2 || !parts.stream().allMatch(part -> bare(part) instanceof Variable)) {
      return new Kernel(operator, parts, added);
    }
    boolean opposite =
        (operator == Operator.SUM && added == 2)
            ^ isInverted(parts.get(0))
            ^ isInverted(parts.get(1));
    Expression second =
        new Variable(
            ((Variable) bare(parts.get(1))).name(),
            Format.SPREAD,
            opposite ? Phase.OPPOSITE : Phase.SAME);
    return new Kernel(
        operator,
        List.of(parts.get(0), isInverted(parts.get(1)) ? new Complement(second) : second),
        added);
  }

  private static Expression bare(Expression node) {
    return node instanceof Complement complement ? bare(complement.operand()) : node;
  }

  private static boolean isInverted(Expression node) {
    return node instanceof Complement complement && !isInverted(complement.operand());
  }

  /** Whether its two operands are variables that share a draw, in a scheme where they can. */
  public boolean isPaired(Scheme scheme) {
    return scheme.sharesPhases()
        && parts.size() == 2
        && bare(parts.get(1)) instanceof Variable second
        && second.phase() != Phase.OWN;
  }

  @Override
  public double value(ToDoubleFunction<String> variables) {
    double[] x = parts.stream().mapToDouble(part -> part.value(variables)).toArray();
    return switch (operator) {
      case SUM ->
          Interval.UNIT.nearest(
              Arrays.stream(x, 0, added).sum() - Arrays.stream(x, added, x.length).sum());
      case MINIMUM -> Math.min(x[0], x[1]);
      case MAXIMUM -> Math.max(x[0], x[1]);
      case DISTANCE -> Math.abs(x[0] - x[1]);
      case QUOTIENT -> quotient(x[0], x[1]);
      case ROOT -> Math.sqrt(Math.max(0, x[0]));
    };
  }

  @Override
  public Interval range() {
    List<Interval> x = parts.stream().map(Expression::range).toList();
    return switch (operator) {
      case SUM ->
          total(parts.subList(0, added))
              .minus(total(parts.subList(added, parts.size())))
              .map(Interval.UNIT::nearest);
      case MINIMUM -> x.get(0).with(x.get(1), Math::min);
      case MAXIMUM -> x.get(0).with(x.get(1), Math::max);
      case DISTANCE -> {
        Interval signed = x.get(0).minus(x.get(1));
        yield new Interval(
            Math.max(0, Math.max(signed.least(), -signed.greatest())),
            Math.max(signed.greatest(), -signed.least()));
      }
      case QUOTIENT ->
          new Interval(
              quotient(x.get(0).least(), x.get(1).greatest()),
              quotient(x.get(0).greatest(), x.get(1).least()));
      case ROOT -> x.get(0).map(value -> Math.sqrt(Math.max(0, value)));
    };
  }

  static Interval total(List<Expression> terms) {
    return terms.stream().map(Expression::range).reduce(new Interval(0, 0), Interval::plus);
  }

  private static double quotient(double dividend, double divisor) {
    return dividend <= 0 ? 0 : dividend >= divisor ? 1 : dividend / divisor;
  }

  @Override
  public Expression leading() {
    return this;
  }
}
