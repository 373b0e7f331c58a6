package org.dithergen.spec;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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

  /** Terms, and where the first + between them stands. */
  private record Sum(List<Expression> terms, int plus) {}

  private Sum terms() {
    if (++depth > MAX_DEPTH + 1) {
      throw error(at - 1, "parentheses may nest " + MAX_DEPTH + " deep; flatten the expression");
    }
    Sum sum = difference();
    List<Expression> terms = new ArrayList<>(sum.terms);
    int plus = sum.plus;
    while (take('+')) {
      plus = terms.size() == 1 ? at - 1 : plus;
      terms.addAll(difference().terms);
      requireSize(terms, 1);
    }
    depth--;
    return new Sum(terms, plus);
  }

  private Sum difference() {
    Sum result = product();
    while (take('-')) {
      if (!(single(result) instanceof Expression.Constant one && one.number() == 1)) {
        throw error(
            at - 1,
            "a difference can leave [0, 1], so only 1-x is allowed; avg(a, 1-b) is (a-b+1)/2");
      }
      result = just(new Expression.Complement(single(product())));
    }
    return result;
  }

  private Sum product() {
    Sum result = quotient();
    while (take('*')) {
      result = just(multiply(List.of(single(result), single(quotient())), 1));
    }
    return result;
  }

  /** Division binds first, so that x*(a+b)/2 is x times an average. */
  private Sum quotient() {
    Sum result = power();
    while (take('/')) {
      int slash = at - 1;
      int divisor = whole("a divisor");
      if (divisor < result.terms.size()) {
        throw error(
            slash,
            "this quotient can leave [0, 1]; divide by the number of terms, or use avg(...)");
      }
      List<Expression> terms = new ArrayList<>(result.terms);
      terms.addAll(Collections.nCopies(divisor - terms.size(), constant(0)));
      result = just(average(terms));
    }
    return result;
  }

  private Sum power() {
    Sum base = atom();
    if (!take('^')) {
      return base;
    }
    Expression result = multiply(List.of(single(base)), whole("an exponent"));
    if (take('^')) {
      throw error(at - 1, "a^b^c is ambiguous; write (a^b)^c");
    }
    return just(result);
  }

  private Sum atom() {
    int start = skip();
    if (take('(')) {
      Sum inner = terms();
      close();
      return inner;
    }
    Optional<String> number = take(NUMBER);
    if (number.isPresent()) {
      double value = Double.parseDouble(number.get());
      if (value > 1) {
        throw error(start, "a constant must lie in [0, 1]");
      }
      return just(constant(value));
    }
    String name =
        take(NAME)
            .orElseThrow(() -> error(start, "expected a variable, a constant in [0, 1] or ("));
    return just(take('(') ? call(name, start) : variable(name, start));
  }

  private Expression call(String name, int start) {
    if (!name.equals("avg") && !name.equals("mix")) {
      throw error(start, "the only functions are avg and mix; for a product write *");
    }
    List<Expression> arguments = new ArrayList<>();
    do {
      arguments.add(single(terms()));
      requireSize(arguments, 1);
    } while (take(','));
    close();
    if (name.equals("avg")) {
      return average(arguments);
    }
    if (arguments.size() != 3) {
      throw error(start, "mix takes three arguments: mix(s, a, b) is s*a + (1-s)*b");
    }
    return new Expression.Mix(arguments.get(0), arguments.get(1), arguments.get(2));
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
    return new Expression.Variable(name, Format.SPREAD);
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

  private Expression single(Sum sum) {
    if (sum.terms.size() > 1) {
      throw error(sum.plus, "a sum can leave [0, 1]; use avg(a, b) or (a+b)/2");
    }
    return sum.terms.get(0);
  }

  private static Sum just(Expression term) {
    return new Sum(List.of(term), 0);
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
