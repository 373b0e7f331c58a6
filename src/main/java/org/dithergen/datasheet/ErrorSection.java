package org.dithergen.datasheet;

import java.util.SplittableRandom;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.catalog.contract.Calculation;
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
    table.row("bound on the bias, at any operands, for uniform random bits", bound(bounds.bias()));
    design
        .operatorBiases()
        .forEach(
            (operator, bias) ->
                table.row(
                    "bound on the bias of a `"
                        + operator
                        + "`, which is not linear, with all that is within it",
                    bound(bias)));
    bounds.worst().ifPresent(worst -> table.row("bound on any one error", bound(worst)));
    design.calculation().ifPresent(calculation -> measure(design, calculation, table));
    return "An error is a result less its exact value, and the bias is the mean error. "
        + design.protocol().output().fields().get(0).format().describeErrors()
        + "\n\n"
        + table.markdown();
  }

  private static void measure(Design design, Calculation calculation, Table table) {
    long cost = (long) design.blueprint().interval() * Math.max(1, design.ownPorts() / 8);
    long count = Math.max(4, Math.min(MOST_OPERATIONS, MEASURED_PULSES / cost));
    ErrorTally errors = new ErrorTally();
    Behaviour.Reference model = design.reference();
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < count; i++) {
      Operation operation = calculation.typical(random);
      model.measure(operation, model.answer(operation), errors);
    }
    table.row(
        "RMS error, measured on the bit-exact model with "
            + count
            + " "
            + calculation.describeTypical(),
        Spelling.number(Math.sqrt(errors.mse()), 2));
    table.row(
        "mean error in that run, +/- its standard error",
        Spelling.number(errors.bias(), 2) + " +/- " + Spelling.number(errors.biasError(), 2));
  }

  /** Never less than it is. */
  static String bound(double bound) {
    return Spelling.number(Bounds.roundedUp(bound).doubleValue(), 6);
  }
}
