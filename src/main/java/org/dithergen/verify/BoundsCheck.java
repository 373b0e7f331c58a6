package org.dithergen.verify;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.catalog.contract.ErrorTally;
import org.dithergen.catalog.contract.Nonlinearity;
import org.dithergen.text.Spelling;

/**
 * Holds results against exact arithmetic and the stated bounds. This finds a mistake that the
 * hardware and the model share.
 */
final class BoundsCheck {
  /** What exact arithmetic in doubles may lose, as a share of the value and at the least. */
  private static final double ROUNDOFF = 1e-12;

  private static final double LEAST_ROUNDOFF = 1e-7;

  private final DesignUnderTest dut;
  private final Optional<ToDoubleFunction<long[]>> worstAt;
  private final ErrorTally errors = new ErrorTally();
  private final BiasCheck bias = new BiasCheck();
  private long operations;
  private long results;

  BoundsCheck(DesignUnderTest dut) {
    this.dut = dut;
    this.worstAt = dut.design().nonlinearity().flatMap(Nonlinearity::worstAt);
  }

  /** Checks each of an operation's results against the worst error. */
  void check(Scoreboard scoreboard, Scoreboard.Checked checked) {
    double stated = dut.bounds().worst().orElse(Double.POSITIVE_INFINITY);
    double bound =
        worstAt.isEmpty()
            ? stated
            : Math.min(stated, worstAt.get().applyAsDouble(checked.operation.input(0)));
    scoreboard
        .model()
        .compare(
            checked.operation,
            checked.outputs,
            (result, exact) -> {
              results++;
              double error = Math.abs(result - exact);
              if (Double.isNaN(error)
                  || error > bound + LEAST_ROUNDOFF + ROUNDOFF * Math.abs(exact)) {
                throw new Disagreement(
                    "%s: hardware and model give %s, but the exact value is %s, and the stated worst error %s (cycle %d)"
                        .formatted(
                            scoreboard.describe(checked),
                            Spelling.real(result, 10),
                            Spelling.number(exact, 10),
                            Spelling.number(bound, 4),
                            checked.answered),
                    checked.answered);
              }
            });
  }

  /** As {@link #check}, for each operation of the one run that the statistics are taken from. */
  void checkAndTally(Scoreboard scoreboard, Scoreboard.Checked checked) {
    check(scoreboard, checked);
    if (dut.design().behaviour().drawsAfresh(checked.operation, operations++)) {
      bias.endGroup();
    }
    if (checked.operation.isTypical()) {
      scoreboard.model().measure(checked.operation, checked.outputs, errors);
      scoreboard.model().compare(checked.operation, checked.outputs, bias);
    }
  }

  void checkBias() {
    Optional<String> violation = bias.violation(dut.bounds(), laps());
    if (violation.isPresent()) {
      throw new Disagreement(violation.get(), Disagreement.NO_CYCLE);
    }
  }

  private double laps() {
    return dut.design().laps(operations);
  }

  ErrorTally errors() {
    return errors;
  }

  /** What has been established, in a line; empty if the results are not numbers. */
  String summary() {
    Bounds bounds = dut.bounds();
    List<String> parts = new ArrayList<>();
    if (results > 0 && bounds.worst().isPresent()) {
      parts.add(
          "all %d results within %s%s"
              .formatted(
                  results,
                  Spelling.number(bounds.worst().getAsDouble(), 4),
                  worstAt.isPresent() ? ", and each within the bound at its operands" : ""));
    }
    if (errors.count() > 0 && !bounds.equals(Bounds.EXACT)) {
      parts.add(
          "bias within %s, plus %s for chance"
              .formatted(
                  Spelling.number(bounds.bias(), 4), Spelling.number(bias.margin(laps()), 2)));
    }
    return String.join("; ", parts);
  }
}
