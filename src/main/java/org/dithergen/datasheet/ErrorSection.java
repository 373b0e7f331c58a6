package org.dithergen.datasheet;

import java.util.SplittableRandom;
import java.util.function.Function;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.catalog.contract.ErrorTally;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;

/** A design's stated bounds, beside a short measurement on its model. */
final class ErrorSection {
  /** Keeps the measurement to a small part of the time that generating takes. */
  private static final int MEASURED_PULSES = 1 << 16;

  private static final int MOST_OPERATIONS = 2000;

  private ErrorSection() {}

  static String of(Design design, Bounds bounds) {
    Table table = new Table().row("error", bounds.unit());
    table.row(
        "bound on the bias, at any operands, for uniform random bits",
        Bounds.roundedUp(bounds.bias()));
    design
        .nonlinearity()
        .ifPresent(
            operators ->
                operators
                    .biases()
                    .forEach(
                        (operator, bias) ->
                            table.row(
                                "bound on the bias of a `"
                                    + operator
                                    + "`, which is not linear, with all that is within it",
                                Bounds.roundedUp(bias))));
    bounds.worst().ifPresent(worst -> table.row("bound on any one error", Bounds.roundedUp(worst)));
    Behaviour behaviour = design.behaviour();
    behaviour
        .asCalculation()
        .ifPresent(
            block ->
                measure(
                    design,
                    random -> block.operation(block.uniform(random), true),
                    "uniform operand sets",
                    table));
    behaviour
        .asConversion()
        .ifPresent(
            block ->
                measure(
                    design,
                    block::typical,
                    block.mx().isPresent() ? "Gaussian blocks" : "beats from all over the range",
                    table));
    return "An error is a result less its exact value, and the bias is the mean error. "
        + (behaviour.asConversion().isPresent()
            ? "Both are of magnitudes, and leave out the samples that are past the largest result or not finite. The unit below is the distance between the two results that lie around the sample."
            : "The unit below is 1 in a result's code.")
        + "\n\n"
        + table.markdown();
  }

  private static void measure(
      Design design, Function<SplittableRandom, Operation> operands, String what, Table table) {
    long cost = (long) design.blueprint().interval() * Math.max(1, design.ownPorts() / 8);
    long count = Math.max(4, Math.min(MOST_OPERATIONS, MEASURED_PULSES / cost));
    ErrorTally errors = new ErrorTally();
    Behaviour.Reference model = design.reference();
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < count; i++) {
      Operation operation = operands.apply(random);
      model.measure(operation, model.answer(operation), errors);
    }
    table.row(
        "RMS error, measured on the bit-exact model with " + count + " " + what,
        Spelling.number(Math.sqrt(errors.mse()), 2));
    table.row(
        "mean error in that run, +/- its standard error",
        Spelling.number(errors.bias(), 2) + " +/- " + Spelling.number(errors.biasError(), 2));
  }
}
