package org.dithergen.catalog.stream;

import java.util.List;
import org.dithergen.spec.Expression;
import org.dithergen.spec.Formula;
import org.dithergen.spec.Scheme;
import org.dithergen.text.Spelling;

/** Draws a circuit as a tree of gates, with the format of each frame. */
final class CircuitDrawing {
  private final StringBuilder lines = new StringBuilder();
  private final Scheme scheme;

  private CircuitDrawing(Scheme scheme) {
    this.scheme = scheme;
  }

  static String of(Formula formula, Scheme scheme) {
    CircuitDrawing drawing = new CircuitDrawing(scheme);
    drawing.draw(formula.root(), "`-- ", "    ");
    return "```\ncounter\n"
        + drawing.lines
        + "```\n\nEvery leaf has its own encoder."
        + (scheme.hasIndependentPulses()
            ? ""
            : " A spread frame moves to its next pulse only where it is used.")
        + " Recoders needed: none.\n";
  }

  private void draw(Expression node, String branch, String indent) {
    lines.append(branch).append(label(node)).append('\n');
    List<Expression> parts = node.parts();
    for (int i = 0; i < parts.size(); i++) {
      boolean last = i == parts.size() - 1;
      draw(parts.get(i), indent + (last ? "`-- " : "|-- "), indent + (last ? "    " : "|   "));
    }
  }

  private String label(Expression node) {
    if (node instanceof Expression.Leaf leaf) {
      String name =
          leaf instanceof Expression.Variable variable
              ? variable.name()
              : Spelling.number(leaf.value(any -> 0), 10);
      return name
          + " ("
          + (scheme.hasIndependentPulses() ? "random" : Spelling.of(leaf.format()))
          + ")";
    }
    if (node instanceof Expression.Average) {
      return "MUX: each " + (scheme.hasIndependentPulses() ? "at random" : "in turn");
    }
    return node instanceof Expression.Mix
        ? "MUX: the first selects"
        : node instanceof Expression.Product ? "AND" : "NOT";
  }
}
