package org.dithergen.spec;

import java.util.List;
import org.dithergen.Internal;

/**
 * A parsed expression.
 *
 * @param text as written, on one line
 * @param variables in the order of their first appearance
 */
@Internal
public record Formula(String text, List<String> variables, Expression root) {
  /** Parses the text and chooses the formats. */
  public static Formula parse(String text) {
    return new FormulaParser(text).parse();
  }
}
