package org.dithergen.catalog.stream;

import java.util.List;
import java.util.Optional;
import org.dithergen.blocks.Circuit;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.ErrorSweep;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.NumberFormat;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.model.CircuitModel;
import org.dithergen.spec.Expression;
import org.dithergen.spec.Format;
import org.dithergen.spec.Formula;
import org.dithergen.spec.Fraction;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.StreamSpec;

/** An expression of operands, compiled to gates on their frames. */
public final class CircuitDefinition implements Definition {
  private static final Parameter<String> EXPR =
      Parameter.text("expr", "TEXT", "The expression, such as \"avg(a*b, 1-c) * 0.3\".");

  @Override
  public String name() {
    return "circuit";
  }

  @Override
  public String summary() {
    return "an expression of products and averages";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return StreamFamily.parameters(EXPR);
  }

  @Override
  public Settings proofSizes(Settings given) {
    return StreamFamily.proofSizes(given);
  }

  @Override
  public Optional<ErrorSweep> errorSweep() {
    return Optional.of(StreamFamily.errorSweep(true));
  }

  @Override
  public Contract define(Choices choices) {

    StreamSpec spec = StreamFamily.spec(choices);
    String text = choices.require(EXPR, "TEXT, such as --expr \"avg(a*b, 1-c)\"");
    Formula formula = Formula.parse(text);
    NumberFormat operand = StreamFamily.operand(spec, Polarity.UNIPOLAR);
    Calculation behaviour =
        Calculation.of(
            formula.variables().stream().map(name -> Field.number(name, operand)).toList(),
            StreamFamily.count(spec.length(), Polarity.UNIPOLAR),
            supply -> {
              CircuitModel golden = new CircuitModel(spec, text, supply);
              return in -> new long[] {golden.evaluate(in)};
            },
            in ->
                new double[] {formula.root().value(name -> in[formula.variables().indexOf(name)])});
    return Contract.of(new Circuit(spec, text), behaviour)
        .bounds(bounds(spec, formula.root()))
        .biasObstacle(
            formula.root().nodes().flatMap(node -> biasObstacle(spec, node).stream()).findFirst())
        .notes(CircuitDrawing.of(formula, spec.scheme()))
        .build();
  }

  @Override
  public Settings standIns() {
    return Settings.NONE.with(EXPR, "x");
  }

  /** Errors add up at most: no node's result moves further than its operands together. */
  private static Bounds bounds(StreamSpec spec, Expression root) {
    double fixed = 0;
    double dither = 0;
    double worst = 0;
    for (Expression node : root.nodes().toList()) {
      if (node instanceof Expression.Average average) {
        int terms = average.parts().size();
        boolean exact = Integer.bitCount(terms) == 1 || !spec.scheme().isRandom();
        fixed += exact ? 0 : Math.scalb((double) terms * spec.length(), -average.choiceBits(spec));
        worst += terms;
      } else if (node instanceof Expression.Leaf) {
        fixed +=
            node instanceof Expression.Constant constant
                ? StreamBounds.rounding(constant.number(), spec)
                : 0;
        StreamSpec own =
            node instanceof Expression.Constant ? spec.withWidth(Fraction.bits(spec)) : spec;
        dither += StreamBounds.truncation(own) + StreamBounds.phase(own);
        worst += 1;
      }
    }
    return StreamBounds.of(spec, dither, worst, worst).plus(fixed);
  }

  private static Optional<String> biasObstacle(StreamSpec spec, Expression node) {
    int width =
        node instanceof Expression.Constant constant
            ? Fraction.encoded(constant.number(), spec).width()
            : spec.width();
    return node instanceof Expression.Leaf leaf && leaf.format() == Format.SPREAD && width > 0
        ? StreamBounds.biasObstacle(spec.withWidth(width))
        : Optional.empty();
  }
}
