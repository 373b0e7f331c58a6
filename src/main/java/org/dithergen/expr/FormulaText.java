package org.dithergen.expr;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dithergen.spec.SpecException;

/** A place in an expression's text. An error shows where, with a caret. */
final class FormulaText {
  static final Pattern NAME = Pattern.compile("[A-Za-z_][A-Za-z0-9_]*");
  static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

  private static final int MAX_DEPTH = 20;
  private static final int MAX_CHARACTERS = 2000;
  private static final int SHOWN = 50;

  /** With single spaces for white space of any kind. */
  final String text;

  /** Just after what was last taken. */
  int at;

  private int depth;

  FormulaText(String text) {
    if (text.length() > MAX_CHARACTERS) {
      throw new SpecException(
          "an expression may have " + MAX_CHARACTERS + " characters, not " + text.length());
    }
    this.text = text.replaceAll("[\\s\\p{Cntrl}\\p{Z}]+", " ").strip();
  }

  int skip() {
    at += text.startsWith(" ", at) ? 1 : 0;
    return at;
  }

  boolean take(char symbol) {
    boolean found = skip() < text.length() && text.charAt(at) == symbol;
    at += found ? 1 : 0;
    return found;
  }

  Optional<String> take(Pattern token) {
    Matcher matcher = token.matcher(text).region(skip(), text.length());
    if (!matcher.lookingAt()) {
      return Optional.empty();
    }
    at = matcher.end();
    return Optional.of(matcher.group());
  }

  /** Goes into a sum. */
  void descend() {
    require(
        ++depth <= MAX_DEPTH + 1,
        at - 1,
        "parentheses may nest " + MAX_DEPTH + " deep; flatten the expression");
  }

  void ascend() {
    depth--;
  }

  /** Takes a small whole number, given what it is. */
  int whole(String what) {
    int start = skip();
    double value = take(NUMBER).map(Double::parseDouble).orElse(-1.0);
    if (value < 0 || value > FormulaParts.MAX_OPERANDS || value != Math.rint(value)) {
      throw error(start, what + " must be a whole number up to " + FormulaParts.MAX_OPERANDS);
    }
    return (int) value;
  }

  void close() {
    if (!take(')')) {
      throw error(at, "expected )");
    }
  }

  void require(boolean holds, int position, String problem) {
    if (!holds) {
      throw error(position, problem);
    }
  }

  SpecException error(int position, String problem) {
    int from = Math.max(0, position - SHOWN);
    String shown = text.substring(from, Math.min(text.length(), position + SHOWN));
    return new SpecException(
        "in the expression, column %s: %s\n  %s\n  %s^"
            .formatted(position + 1, problem, shown, " ".repeat(position - from)));
  }
}
