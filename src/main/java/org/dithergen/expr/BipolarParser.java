package org.dithergen.expr;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.dithergen.spec.Polarity;

/**
 * Reads the language of circuits for numbers in [-1, 1], and gives the same gates on their shares.
 */
final class BipolarParser {
  private static final List<String> FUNCTIONS = List.of("avg", "mix", "min", "max", "abs");

  private final FormulaText in;
  private final FormulaParts parts;
  private final Variables variables;

  BipolarParser(String source) {
    in = new FormulaText(source);
    parts = new FormulaParts(in);
    variables = new Variables(in);
  }

  Formula parse() {
    return variables.finish(single(sum()), Polarity.BIPOLAR);
  }

  private Expression single(SignedSum sum) {
    return sized(SignedSum.of(term(sum)).share());
  }

  private SignedSum.Term term(SignedSum sum) {
    in.require(
        !sum.mayLeaveTheRange(),
        in.at - 1,
        "the sum that ends here can leave [-1, 1]; write min(max(..., -1), 1) to saturate it, or avg(a, -b)");
    return sum.whole();
  }

  private Expression sized(Expression share) {
    parts.requireSize(List.of(share), 1);
    return share;
  }

  /** A sum whose terms can join another's. */
  private SignedSum opened(SignedSum sum) {
    return sum.isHeld() ? SignedSum.of(term(sum)) : sum;
  }

  private SignedSum sum() {
    in.descend();
    SignedSum sum = product();
    for (boolean plus = in.take('+'); plus || in.take('-'); plus = in.take('+')) {
      sum = opened(sum).plus(opened(product()).times(plus ? 1 : -1));
      parts.requireSize(sum.terms().stream().map(SignedSum.Term::share).toList(), 1);
    }
    in.ascend();
    return sum;
  }

  private SignedSum product() {
    SignedSum result = signed();
    for (boolean times = in.take('*'); times || in.take('/'); times = in.take('*')) {
      result = times ? multiply(result, signed()) : opened(result).times(1 / divisor());
    }
    return result;
  }

  private double divisor() {
    int start = in.skip();
    double divisor = in.take(FormulaText.NUMBER).map(Double::parseDouble).orElse(0.0);
    in.require(divisor >= 1, start, "with --bipolar, a divisor must be a number of 1 or more");
    return divisor;
  }

  /**
   * An XNOR: one factor chooses between the other and its inverse. Those are two frames, so that
   * each can move only where it is used.
   */
  private SignedSum multiply(SignedSum first, SignedSum second) {
    if (isFactor(first) || isFactor(second)) {
      return isFactor(first)
          ? opened(second).times(first.constant())
          : opened(first).times(second.constant());
    }
    SignedSum.Term left = term(first);
    SignedSum.Term right = term(second);
    boolean swaps = left.share().nodes().count() < right.share().nodes().count();
    Expression chosen = (swaps ? left : right).share();
    Expression share =
        new Expression.Mix((swaps ? right : left).share(), chosen, SignedSum.negated(chosen));
    Interval range = left.range().times(right.range());
    return SignedSum.of(
        new SignedSum.Term(
            left.weight() * right.weight(),
            sized(share),
            left.equals(right) ? sizes(range) : range));
  }

  /** What the size of a number in this range lies within. */
  private static Interval sizes(Interval range) {
    return new Interval(0, Math.max(-range.least(), range.greatest()));
  }

  private static boolean isFactor(SignedSum sum) {
    return sum.isConstant() && Math.abs(sum.constant()) <= 1;
  }

  private SignedSum signed() {
    return in.take('-') ? opened(power()).times(-1) : power();
  }

  private SignedSum power() {
    SignedSum base = atom();
    if (!in.take('^')) {
      return base;
    }
    SignedSum result = SignedSum.of(1);
    int exponent = in.whole("an exponent");
    for (int left = exponent; left > 0; left--) {
      result = multiply(result, base);
    }
    if (exponent % 2 == 0 && !result.isConstant()) {
      SignedSum.Term even = term(result);
      result = SignedSum.of(new SignedSum.Term(even.weight(), even.share(), sizes(even.range())));
    }
    in.require(!in.take('^'), in.at - 1, "a^b^c is ambiguous; write (a^b)^c");
    return result;
  }

  private SignedSum atom() {
    int start = in.skip();
    if (in.take('(')) {
      SignedSum inner = sum();
      in.close();
      return inner;
    }
    Optional<Double> number = in.take(FormulaText.NUMBER).map(Double::parseDouble);
    if (number.isPresent()) {
      in.require(number.get() <= 1, start, "a constant must lie in [-1, 1]");
      return SignedSum.of(number.get());
    }
    String name =
        in.take(FormulaText.NAME)
            .orElseThrow(() -> in.error(start, "expected a variable, a constant in [-1, 1] or ("));
    return in.take('(')
        ? call(name, start)
        : SignedSum.of(SignedSum.Term.of(variables.use(name, start)));
  }

  private SignedSum call(String name, int start) {
    in.require(
        FUNCTIONS.contains(name),
        start,
        "with --bipolar, the functions are "
            + String.join(", ", FUNCTIONS)
            + "; for a product write *");
    List<SignedSum> arguments = new ArrayList<>();
    do {
      arguments.add(sum());
    } while (in.take(','));
    in.close();
    int count = arguments.size();
    return switch (name) {
      case "avg" ->
          arguments.stream()
              .map(this::opened)
              .reduce(SignedSum::plus)
              .orElseThrow()
              .times(1.0 / count);
      case "mix" -> {
        double share = arguments.get(0).constant();
        in.require(
            count == 3 && isFactor(arguments.get(0)) && share >= 0,
            start,
            "with --bipolar, mix(s, a, b) needs a constant s in [0, 1]");
        yield opened(arguments.get(1)).times(share).plus(opened(arguments.get(2)).times(1 - share));
      }
      case "abs" -> {
        in.require(count == 1, start, "abs takes one argument");
        SignedSum.Term own = term(arguments.get(0));
        Expression share =
            parts.kernel(Kernel.Operator.MAXIMUM, own.share(), SignedSum.negated(own.share()));
        yield SignedSum.of(new SignedSum.Term(own.weight(), share, sizes(own.range())));
      }
      default -> {
        in.require(count >= 2, start, name + " takes two arguments or more");
        yield extreme(name.equals("min"), arguments);
      }
    };
  }

  /** A 1 in a min, or a -1 in a max, only holds the others to the range. */
  private SignedSum extreme(boolean least, List<SignedSum> arguments) {
    List<SignedSum> others =
        arguments.stream()
            .filter(each -> !each.isConstant() || each.constant() != (least ? 1 : -1))
            .map(each -> each.held(!least))
            .toList();
    if (others.size() <= 1) {
      return others.isEmpty() ? arguments.get(0) : others.get(0);
    }
    Kernel.Operator operator = least ? Kernel.Operator.MINIMUM : Kernel.Operator.MAXIMUM;
    return SignedSum.of(
        SignedSum.Term.of(
            others.stream()
                .map(this::single)
                .reduce((a, b) -> parts.kernel(operator, a, b))
                .orElseThrow()));
  }
}
