package org.dithergen.expr;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A sum as it is written, which may still leave [0, 1].
 *
 * @param floored whether a max around it holds it to 0 or more
 * @param capped whether a min around it holds it to 1 or less
 * @param sign where in the text its first + or - stands
 */
record Terms(
    List<Expression> added, List<Expression> taken, boolean floored, boolean capped, int sign) {
  /** What sums of decimal constants lose in binary. */
  static final double ROUNDOFF = 1e-12;

  static Terms of(Expression term) {
    return new Terms(List.of(term), List.of(), false, false, 0);
  }

  int size() {
    return added.size() + taken.size();
  }

  List<Expression> all() {
    return joined(added, taken);
  }

  /** Whether its terms can join those of a sum around it. */
  boolean isOpen() {
    return !floored && !capped;
  }

  boolean is(double number) {
    return size() == 1 && isConstant(added.get(0), number);
  }

  Terms plus(Terms other, int at) {
    return new Terms(
        joined(added, other.added),
        joined(taken, other.taken),
        false,
        false,
        size() == 1 ? at : sign);
  }

  Terms minus(Terms other, int at) {
    return new Terms(
        joined(added, other.taken),
        joined(taken, other.added),
        false,
        false,
        size() == 1 ? at : sign);
  }

  Terms held(boolean below, boolean above) {
    return size() == 1 ? this : new Terms(added, taken, floored || below, capped || above, sign);
  }

  Terms map(UnaryOperator<Expression> each) {
    return new Terms(
        added.stream().map(each).toList(), taken.stream().map(each).toList(), false, false, sign);
  }

  /** With each 1 and a subtracted x as one term 1-x, which needs no kernel. */
  Terms withComplements() {
    Deque<Expression> rest = new ArrayDeque<>(taken);
    List<Expression> terms = new ArrayList<>();
    added.forEach(
        term ->
            terms.add(
                isConstant(term, 1) && !rest.isEmpty()
                    ? new Expression.Complement(rest.remove())
                    : term));
    return new Terms(terms, List.copyOf(rest), floored, capped, sign);
  }

  boolean mayBeNegative() {
    return !floored && range().least() < -ROUNDOFF;
  }

  boolean mayExceedOne() {
    return !capped && range().greatest() > 1 + ROUNDOFF;
  }

  /** The sum, held to [0, 1]. */
  Expression clamped() {
    Terms least = withComplements();
    return least.size() == 1
        ? least.added.get(0)
        : Kernel.of(Kernel.Operator.SUM, least.all(), least.added.size());
  }

  private Interval range() {
    return Kernel.total(added).minus(Kernel.total(taken));
  }

  private static boolean isConstant(Expression node, double number) {
    return node instanceof Expression.Constant constant && constant.number() == number;
  }

  private static List<Expression> joined(List<Expression> first, List<Expression> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
