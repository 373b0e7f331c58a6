package org.dithergen.expr;

import java.util.List;
import org.dithergen.spec.Polarity;

/**
 * A parsed expression.
 *
 * @param text as written, on one line
 * @param variables in the order of their first appearance
 * @param root if bipolar, it works on shares: a frame whose share of ones is p stands for 2p - 1
 */
public record Formula(String text, List<String> variables, Expression root, Polarity polarity) {

  /** Parses the text, and chooses the formats. */
  public static Formula parse(String text, Polarity polarity) {
    return switch (polarity) {
      case UNIPOLAR -> new FormulaParser(text).parse();
      case BIPOLAR -> new BipolarParser(text).parse();
    };
  }

  /** The exact value, given that of each variable. */
  public double value(double[] operands) {
    double least = polarity == Polarity.BIPOLAR ? -1 : 0;
    return least
        + (1 - least)
            * root.value(name -> (operands[variables.indexOf(name)] - least) / (1 - least));
  }
}
