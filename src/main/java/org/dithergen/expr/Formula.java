package org.dithergen.expr;

import java.util.List;

/**
 * A parsed expression.
 *
 * @param text as written, on one line
 * @param variables in the order of their first appearance
 */
public record Formula(String text, List<String> variables, Expression root) {
  /** Parses the text and chooses the formats. */
  public static Formula parse(String text) {
    return new FormulaParser(text).parse();
  }
}
