package org.dithergen.expr;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.dithergen.spec.Polarity;

/** Reads the language of circuits by recursive descent. */
final class FormulaParser {

  private static final List<String> FUNCTIONS = List.of("avg", "mix", "min", "max", "abs", "sqrt");

  private final FormulaText in;
  private final FormulaParts parts;
  private final Variables variables;

  FormulaParser(String source) {
    in = new FormulaText(source);
    parts = new FormulaParts(in);
    variables = new Variables(in);
  }

  Formula parse() {
    return variables.finish(parts.single(terms()), Polarity.UNIPOLAR);
  }

  private Terms terms() {
    in.descend();
    Terms sum = difference();
    while (in.take('+')) {
      int plus = in.at - 1;
      sum = parts.opened(sum).plus(parts.opened(difference()), plus);
      parts.requireSize(sum.all(), 1);
    }
    in.ascend();
    return sum;
  }

  private Terms difference() {
    Terms result = product();
    while (in.take('-')) {
      int minus = in.at - 1;
      Terms taken = parts.opened(product());
      result =
          result.is(1) && taken.size() == 1
              ? Terms.of(new Expression.Complement(parts.single(taken)))
              : parts.opened(result).minus(taken, minus);
      parts.requireSize(result.all(), 1);
    }
    return result;
  }

  private Terms product() {
    Terms result = share(power());
    while (true) {
      if (in.take('*')) {
        result =
            Terms.of(
                parts.multiply(List.of(parts.single(result), parts.single(share(power()))), 1));
      } else if (in.take('/')) {
        // A dividend past 1 saturates the quotient in any case.
        result =
            share(
                Terms.of(
                    parts.kernel(
                        Kernel.Operator.QUOTIENT,
                        parts.single(result.held(false, true)),
                        parts.single(power()))));
      } else {
        return result;
      }
    }
  }

  /** Division by a whole number binds first, so that x*(a+b)/2 is x times an average. */
  private Terms share(Terms dividend) {
    Terms result = dividend;
    while (isWholeDivisorNext()) {
      in.take('/');
      int start = in.skip();
      int divisor = in.whole("a divisor above 1");
      if (divisor == 0) {
        throw in.error(start, "a divisor must not be 0");
      }
      Terms sum = parts.opened(result).withComplements();
      result =
          sum.taken().isEmpty() && sum.size() <= divisor
              ? Terms.of(parts.padded(sum.added(), divisor))
              : sum.map(term -> parts.padded(List.of(term), divisor));
      parts.requireSize(result.all(), 1);
    }
    return result;
  }

  private boolean isWholeDivisorNext() {
    int start = in.at;
    double number =
        in.take('/') ? in.take(FormulaText.NUMBER).map(Double::parseDouble).orElse(0.5) : 0.5;
    in.at = start;
    return number == 0 || number >= 1;
  }

  private Terms power() {
    Terms base = atom();
    if (!in.take('^')) {
      return base;
    }
    Expression result = parts.multiply(List.of(parts.single(base)), in.whole("an exponent"));
    if (in.take('^')) {
      throw in.error(in.at - 1, "a^b^c is ambiguous; write (a^b)^c");
    }
    return Terms.of(result);
  }

  private Terms atom() {
    int start = in.skip();
    if (in.take('(')) {
      Terms inner = terms();
      in.close();
      return inner;
    }
    Optional<String> number = in.take(FormulaText.NUMBER);
    if (number.isPresent()) {
      double value = Double.parseDouble(number.get());
      if (value > 1) {
        throw in.error(start, "a constant must lie in [0, 1]");
      }
      return Terms.of(FormulaParts.constant(value));
    }
    String name =
        in.take(FormulaText.NAME)
            .orElseThrow(() -> in.error(start, "expected a variable, a constant in [0, 1] or ("));
    return in.take('(') ? call(name, start) : Terms.of(variables.use(name, start));
  }

  private Terms call(String name, int start) {
    if (!FUNCTIONS.contains(name)) {
      throw in.error(
          start, "the functions are " + String.join(", ", FUNCTIONS) + "; for a product write *");
    }
    List<Terms> arguments = new ArrayList<>();
    do {
      arguments.add(terms());
      parts.requireSize(arguments.stream().flatMap(each -> each.all().stream()).toList(), 1);
    } while (in.take(','));
    in.close();
    int count = arguments.size();
    IntFunction<Expression> argument = index -> parts.single(arguments.get(index));
    return switch (name) {
      case "avg" -> Terms.of(parts.average(arguments.stream().map(parts::single).toList()));
      case "mix" -> {
        in.require(count == 3, start, "mix takes three arguments: mix(s, a, b) is s*a + (1-s)*b");
        yield Terms.of(new Expression.Mix(argument.apply(0), argument.apply(1), argument.apply(2)));
      }
      case "min", "max" -> {
        in.require(count >= 2, start, name + " takes two arguments or more");
        yield parts.extreme(name.equals("min"), arguments);
      }
      default -> {
        in.require(count == 1, start, name + " takes one argument");
        yield Terms.of(
            name.equals("abs")
                ? parts.distance(parts.opened(arguments.get(0)))
                : parts.kernel(Kernel.Operator.ROOT, argument.apply(0)));
      }
    };
  }
}
