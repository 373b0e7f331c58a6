package org.dithergen.catalog.stream;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.stream.Stream;
import org.dithergen.expr.Expression;
import org.dithergen.expr.Formula;
import org.dithergen.expr.Kernel;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.Scheme;
import org.dithergen.support.Words;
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
        + " Recoders needed: none.\n"
        + (formula.polarity() == Polarity.BIPOLAR
            ? "The tree works on shares of ones, and its constants are such shares: p stands for 2p - 1.\n"
            : "")
        + limits(formula);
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
          + (scheme.hasIndependentPulses() ? "random" : Words.of(leaf.format()))
          + ")";
    }
    if (node instanceof Kernel kernel) {
      return label(kernel) + (kernel.isPaired(scheme) ? "; its operands share a draw" : "");
    }
    if (node instanceof Expression.Average) {
      return "MUX: each " + (scheme.hasIndependentPulses() ? "at random" : "in turn");
    }
    return node instanceof Expression.Mix
        ? "MUX: the first selects"
        : node instanceof Expression.Product ? "AND" : "NOT";
  }

  private static String label(Kernel kernel) {
    int taken = kernel.parts().size() - kernel.added();
    return switch (kernel.operator()) {
      case SUM ->
          "SUM, held to [0, 1]"
              + (taken == 0 ? "" : ", less the last" + (taken == 1 ? "" : " " + taken));
      case MINIMUM -> "MIN";
      case MAXIMUM -> "MAX";
      case DISTANCE -> "ABS of the difference";
      case QUOTIENT -> "DIVIDE the first by the second";
      case ROOT -> "SQRT";
    };
  }

  /** What the operators do at their weakest. */
  private static String limits(Formula formula) {
    return formula
        .root()
        .nodes()
        .flatMap(
            node -> node instanceof Kernel kernel ? Stream.of(kernel.operator()) : Stream.empty())
        .distinct()
        .map(
            operator ->
                switch (operator) {
                  case QUOTIENT ->
                      "A quotient saturates at 1, and 0/0 is 0. It divides its operands' errors by the larger of the two, so near 0/0 nothing bounds it.\n";
                  case ROOT ->
                      "A root divides its operand's error by its result; near 0, an error of e pulses becomes the root of N times e.\n";
                  case SUM, MINIMUM, MAXIMUM, DISTANCE -> "";
                })
        .collect(joining());
  }
}
