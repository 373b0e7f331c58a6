package org.dithergen.spec;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dithergen.hdl.Names;

/** Reads the language of circuits by recursive descent. An error shows where, with a caret. */
final class FormulaParser {
  private static final int MAX_CHARACTERS = 2000;
  private static final int MAX_DEPTH = 20;
  private static final int MAX_OPERANDS = 64;
  private static final int MAX_NAME = 32;
  private static final int SHOWN = 50;
  private static final Pattern NAME = Pattern.compile("[A-Za-z_][A-Za-z0-9_]*");
  private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final Set<String> TAKEN =
      Set.of(
          "in_valid", "in_ready", "out_valid", "out_ready", "result", "entropy", "SEED", "circuit");

  private static final List<String> FUNCTIONS = List.of("avg", "mix", "min", "max", "abs", "sqrt");

  private final String text;
  private final Set<String> variables = new LinkedHashSet<>();
  private int at;
  private int depth;

  FormulaParser(String text) {
    if (text.length() > MAX_CHARACTERS) {
      throw new SpecException(
          "an expression may have " + MAX_CHARACTERS + " characters, not " + text.length());
    }
    this.text = text.replaceAll("[\\s\\p{Cntrl}\\p{Z}]+", " ").strip();
  }

  Formula parse() {
    Expression root = single(terms());
    if (skip() < text.length()) {
      throw error(
          at, text.charAt(at) == ')' ? "this ) closes nothing" : "expected an operator such as *");
    }
    if (variables.isEmpty()) {
      throw error(0, "an expression needs at least one variable");
    }
    return new Formula(text, List.copyOf(variables), root.leading());
  }

  private Terms terms() {
    if (++depth > MAX_DEPTH + 1) {
      throw error(at - 1, "parentheses may nest " + MAX_DEPTH + " deep; flatten the expression");
    }
    Terms sum = difference();
    while (take('+')) {
      int plus = at - 1;
      sum = opened(sum).plus(opened(difference()), plus);
      requireSize(sum.all(), 1);
    }
    depth--;
    return sum;
  }

  private Terms difference() {
    Terms result = product();
    while (take('-')) {
      int minus = at - 1;
      Terms taken = opened(product());
      result =
          result.is(1) && taken.size() == 1
              ? Terms.of(new Expression.Complement(single(taken)))
              : opened(result).minus(taken, minus);
      requireSize(result.all(), 1);
    }
    return result;
  }

  private Terms product() {
    Terms result = share(power());
    while (true) {
      if (take('*')) {
        result = Terms.of(multiply(List.of(single(result), single(share(power()))), 1));
      } else if (take('/')) {
        // A dividend past 1 saturates the quotient in any case.
        result =
            share(
                Terms.of(
                    kernel(
                        Kernel.Operator.QUOTIENT,
                        single(result.held(false, true)),
                        single(power()))));
      } else {
        return result;
      }
    }
  }

  /** Division by a whole number binds first, so that x*(a+b)/2 is x times an average. */
  private Terms share(Terms dividend) {
    Terms result = dividend;
    while (isWholeDivisorNext()) {
      take('/');
      int start = skip();
      int divisor = whole("a divisor above 1");
      if (divisor == 0) {
        throw error(start, "a divisor must not be 0");
      }
      Terms sum = opened(result).withComplements();
      result =
          sum.taken().isEmpty() && sum.size() <= divisor
              ? Terms.of(padded(sum.added(), divisor))
              : sum.map(term -> padded(List.of(term), divisor));
      requireSize(result.all(), 1);
    }
    return result;
  }

  private boolean isWholeDivisorNext() {
    int start = at;
    double number = take('/') ? take(NUMBER).map(Double::parseDouble).orElse(0.5) : 0.5;
    at = start;
    return number == 0 || number >= 1;
  }

  private Expression padded(List<Expression> terms, int count) {
    List<Expression> all = new ArrayList<>(terms);
    all.addAll(Collections.nCopies(count - terms.size(), constant(0)));
    return average(all);
  }

  private Terms power() {
    Terms base = atom();
    if (!take('^')) {
      return base;
    }
    Expression result = multiply(List.of(single(base)), whole("an exponent"));
    if (take('^')) {
      throw error(at - 1, "a^b^c is ambiguous; write (a^b)^c");
    }
    return Terms.of(result);
  }

  private Terms atom() {
    int start = skip();
    if (take('(')) {
      Terms inner = terms();
      close();
      return inner;
    }
    Optional<String> number = take(NUMBER);
    if (number.isPresent()) {
      double value = Double.parseDouble(number.get());
      if (value > 1) {
        throw error(start, "a constant must lie in [0, 1]");
      }
      return Terms.of(constant(value));
    }
    String name =
        take(NAME)
            .orElseThrow(() -> error(start, "expected a variable, a constant in [0, 1] or ("));
    return take('(') ? call(name, start) : Terms.of(variable(name, start));
  }

  private Terms call(String name, int start) {
    if (!FUNCTIONS.contains(name)) {
      throw error(
          start, "the functions are " + String.join(", ", FUNCTIONS) + "; for a product write *");
    }
    List<Terms> arguments = new ArrayList<>();
    do {
      arguments.add(terms());
      requireSize(arguments.stream().flatMap(each -> each.all().stream()).toList(), 1);
    } while (take(','));
    close();
    int count = arguments.size();
    IntFunction<Expression> argument = index -> single(arguments.get(index));
    return switch (name) {
      case "avg" -> Terms.of(average(arguments.stream().map(this::single).toList()));
      case "mix" -> {
        require(count == 3, start, "mix takes three arguments: mix(s, a, b) is s*a + (1-s)*b");
        yield Terms.of(new Expression.Mix(argument.apply(0), argument.apply(1), argument.apply(2)));
      }
      case "min", "max" -> {
        require(count >= 2, start, name + " takes two arguments or more");
        yield extreme(name.equals("min"), arguments);
      }
      default -> {
        require(count == 1, start, name + " takes one argument");
        yield Terms.of(
            name.equals("abs")
                ? distance(opened(arguments.get(0)))
                : kernel(Kernel.Operator.ROOT, argument.apply(0)));
      }
    };
  }

  /** A 1 in a min, or a 0 in a max, only holds the others to the range. */
  private Terms extreme(boolean least, List<Terms> arguments) {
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

  private Expression distance(Terms difference) {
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

  private Expression kernel(Kernel.Operator operator, Expression... operands) {
    requireSize(List.of(operands), 1);
    return Kernel.of(operator, List.of(operands), 0);
  }

  private void require(boolean holds, int position, String problem) {
    if (!holds) {
      throw error(position, problem);
    }
  }

  private Expression variable(String name, int start) {
    if (name.equals("avg") || name.equals("mix")) {
      throw error(start, name + " is a function; write " + name + "(...)");
    }
    if (name.length() > MAX_NAME) {
      throw error(start, "a variable's name may have " + MAX_NAME + " characters; shorten it");
    }
    Optional<String> problem =
        TAKEN.contains(name)
            ? Optional.of("is a name that the module uses itself; choose another name")
            : Names.fixedNameProblem(name);
    if (problem.isPresent()) {
      throw error(start, "variable '" + name + "' " + problem.get());
    }
    variables.add(name);
    return new Expression.Variable(name, Format.SPREAD, Expression.Phase.OWN);
  }

  private Expression multiply(List<Expression> operands, int times) {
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

  private Expression average(List<Expression> terms) {
    requireSize(terms, 1);
    return terms.size() == 1 ? terms.get(0) : new Expression.Average(terms);
  }

  private void requireSize(List<Expression> operands, int times) {
    long leaves =
        operands.stream()
            .flatMap(Expression::nodes)
            .filter(n -> n instanceof Expression.Leaf)
            .count();
    if (leaves * times > MAX_OPERANDS) {
      throw error(
          at - 1,
          "an expression may have " + MAX_OPERANDS + " operands, where x^n counts n; split it");
    }
  }

  private int whole(String what) {
    int start = skip();
    double value = take(NUMBER).map(Double::parseDouble).orElse(-1.0);
    if (value < 0 || value > MAX_OPERANDS || value != Math.rint(value)) {
      throw error(start, what + " must be a whole number up to " + MAX_OPERANDS);
    }
    return (int) value;
  }

  /** A sum whose terms can join another's. */
  private Terms opened(Terms sum) {
    return sum.isOpen() ? sum : Terms.of(single(sum));
  }

  private Expression single(Terms sum) {
    boolean below = sum.mayBeNegative();
    boolean above = sum.mayExceedOne();
    require(
        !below || !above,
        sum.sign(),
        "this can leave [0, 1] at both ends; write min(max(..., 0), 1) to saturate it");
    require(
        !below, sum.sign(), "this difference can fall below 0; write max(a - b, 0), or abs(a - b)");
    require(
        !above,
        sum.sign(),
        "this sum can exceed 1; write min(a + b, 1) to saturate it, or avg(a, b)");
    return sum.clamped();
  }

  private static Expression constant(double value) {
    return new Expression.Constant(value, Format.SPREAD);
  }

  private void close() {
    if (!take(')')) {
      throw error(at, "expected )");
    }
  }

  private int skip() {
    at += text.startsWith(" ", at) ? 1 : 0;
    return at;
  }

  private boolean take(char symbol) {
    boolean found = skip() < text.length() && text.charAt(at) == symbol;
    at += found ? 1 : 0;
    return found;
  }

  private Optional<String> take(Pattern token) {
    Matcher matcher = token.matcher(text).region(skip(), text.length());
    if (!matcher.lookingAt()) {
      return Optional.empty();
    }
    at = matcher.end();
    return Optional.of(matcher.group());
  }

  private SpecException error(int position, String problem) {
    int from = Math.max(0, position - SHOWN);
    String shown = text.substring(from, Math.min(text.length(), position + SHOWN));
    return new SpecException(
        "in the expression, column %s: %s\n  %s\n  %s^"
            .formatted(position + 1, problem, shown, " ".repeat(position - from)));
  }
}
