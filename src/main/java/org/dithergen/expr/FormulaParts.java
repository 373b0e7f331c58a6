package org.dithergen.expr;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.dithergen.spec.Format;

/** Joins the parts of an expression, and refuses what is too large or may leave [0, 1]. */
final class FormulaParts {
  static final int MAX_OPERANDS = 64;

  private final FormulaText in;

  FormulaParts(FormulaText in) {
    this.in = in;
  }

  /** A sum whose terms can join another's. */
  Terms opened(Terms sum) {
    return sum.isOpen() ? sum : Terms.of(single(sum));
  }

  Expression single(Terms sum) {
    boolean below = sum.mayBeNegative();
    boolean above = sum.mayExceedOne();
    in.require(
        !below || !above,
        sum.sign(),
        "this can leave [0, 1] at both ends; write min(max(..., 0), 1) to saturate it");
    in.require(
        !below, sum.sign(), "this difference can fall below 0; write max(a - b, 0), or abs(a - b)");
    in.require(
        !above,
        sum.sign(),
        "this sum can exceed 1; write min(a + b, 1) to saturate it, or avg(a, b)");
    return sum.clamped();
  }

  static Expression constant(double value) {
    return new Expression.Constant(value, Format.SPREAD);
  }

  Expression multiply(List<Expression> operands, int times) {
    requireSize(operands, times);
    List<Expression> factors = new ArrayList<>();
    for (int copy = 0; copy < times; copy++) {
      operands.forEach(
          e -> factors.addAll(e instanceof Expression.Product ? e.parts() : List.of(e)));
    }
    return factors.size() > 1
        ? new Expression.Product(factors)
        : factors.isEmpty() ? constant(1) : factors.get(0);
  }

  Expression average(List<Expression> terms) {
    requireSize(terms, 1);
    return terms.size() == 1 ? terms.get(0) : new Expression.Average(terms);
  }

  Expression padded(List<Expression> terms, int count) {
    List<Expression> all = new ArrayList<>(terms);
    all.addAll(Collections.nCopies(count - terms.size(), constant(0)));
    return average(all);
  }

  /** A 1 in a min, or a 0 in a max, only holds the others to the range. */
  Terms extreme(boolean least, List<Terms> arguments) {
    List<Terms> others =
        arguments.stream()
            .filter(each -> !each.is(least ? 1 : 0))
            .map(each -> each.held(!least, least))
            .toList();
    if (others.size() <= 1) {
      return others.isEmpty() ? arguments.get(0) : others.get(0);
    }
    return Terms.of(
        others.stream()
            .map(this::single)
            .reduce(
                (a, b) -> kernel(least ? Kernel.Operator.MINIMUM : Kernel.Operator.MAXIMUM, a, b))
            .orElseThrow());
  }

  Expression distance(Terms difference) {
    if (!difference.mayBeNegative()) {
      return single(difference);
    }
    List<Terms> sides =
        Stream.of(difference.added(), difference.taken())
            .map(side -> new Terms(side, List.of(), false, false, difference.sign()))
            .toList();
    if (sides.stream().anyMatch(Terms::mayExceedOne)) {
      // Neither side is a frame, but the sum itself is, with either sign.
      Stream<Terms> signs =
          Stream.of(difference, sides.get(1).minus(sides.get(0), difference.sign()));
      return kernel(
          Kernel.Operator.MAXIMUM,
          signs.map(each -> single(each.held(true, false))).toArray(Expression[]::new));
    }
    return kernel(Kernel.Operator.DISTANCE, single(sides.get(0)), single(sides.get(1)));
  }

  Expression kernel(Kernel.Operator operator, Expression... operands) {
    requireSize(List.of(operands), 1);
    return Kernel.of(operator, List.of(operands), 0);
  }

  void requireSize(List<Expression> operands, int times) {
    long leaves =
        operands.stream()
            .flatMap(Expression::nodes)
            .filter(n -> n instanceof Expression.Leaf)
            .count();
    if (leaves * times > MAX_OPERANDS) {
      throw in.error(
          in.at - 1,
          "an expression may have " + MAX_OPERANDS + " operands, where x^n counts n; split it");
    }
  }
}
