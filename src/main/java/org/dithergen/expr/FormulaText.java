package org.dithergen.expr;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dithergen.spec.SpecException;

/** A place in an expression's text. An error shows where, with a caret. */
final class FormulaText {
  private static final int MAX_CHARACTERS = 2000;
  private static final int SHOWN = 50;

  /** With single spaces for white space of any kind. */
  final String text;

  /** Just after what was last taken. */
  int at;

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
