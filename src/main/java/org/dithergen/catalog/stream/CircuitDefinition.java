package org.dithergen.catalog.stream;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dithergen.blocks.Circuit;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.ErrorSweep;
import org.dithergen.catalog.contract.Estimation;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.PortFormat;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.expr.Formula;
import org.dithergen.model.CircuitModel;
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
    return "arithmetic on frames, by expression";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return StreamDefinitions.parameters(EXPR, Parameters.BIPOLAR, Parameters.PIPELINED);
  }

  @Override
  public Settings proofSizes(Settings given) {
    return StreamDefinitions.proofSizes(given);
  }

  @Override
  public Optional<ErrorSweep> errorSweep() {
    return Optional.of(StreamDefinitions.errorSweep(true));
  }

  @Override
  public Contract define(Choices choices) {
    StreamSpec spec = StreamDefinitions.spec(choices);
    String text = choices.require(EXPR, "TEXT, such as --expr \"avg(a*b, 1-c)\"");
    Polarity polarity = StreamDefinitions.addedPolarity(choices);
    Formula formula = Formula.parse(text, polarity);
    PortFormat operand = StreamDefinitions.operand(spec, polarity);
    Estimation behaviour =
        Estimation.of(
            formula.variables().stream().map(name -> Field.number(name, operand)).toList(),
            StreamDefinitions.count(spec.length(), polarity),
            supply -> {
              CircuitModel golden = new CircuitModel(spec, formula, supply);
              return in -> new long[] {golden.evaluate(in)};
            },
            in -> new double[] {formula.value(in)});
    Circuit circuit = new Circuit(spec, text, polarity);
    CircuitBounds errors = new CircuitBounds(spec, formula);
    return Contract.of(
            choices.getAdded(Parameters.PIPELINED, false) ? circuit.pipelined() : circuit,
            behaviour.withBound(errors.worstAt()))
        .bounds(errors.bounds())
        .operatorBiases(errors.biasByOperator())
        .claim(errors.claim())
        .biasObstacle(errors.biasObstacle())
        .notes(CircuitDrawing.of(formula, spec.scheme()))
        .build();
  }

  @Override
  public Settings standIns() {
    return Settings.NONE.with(EXPR, "x");
  }

  @Override
  public Map<Parameter<?>, String> help() {
    return Map.of(Parameters.SCHEME, Parameters.WITHOUT_SOBOL);
  }
}
