package org.dithergen.verify;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.catalog.contract.ErrorTally;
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
  private boolean boundedByOperands;
  private final ErrorTally errors = new ErrorTally();
  private final BiasCheck bias = new BiasCheck();
  private long operations;
  private long results;

  private final Behaviour behaviour;
  private final double stated;

  /** How often the generators have repeated themselves, in the runs that were added to this one. */
  private double otherLaps;

  BoundsCheck(DesignUnderTest dut) {
    this.dut = dut;
    behaviour = dut.design().behaviour();
    stated = dut.bounds().worst().orElse(Double.POSITIVE_INFINITY);
  }

  /** Checks each of an operation's results against the worst error. */
  void check(Scoreboard board, Scoreboard.Checked now) {
    check(board, now, false);
  }

  private void check(Scoreboard board, Scoreboard.Checked now, boolean tallied) {
    board
        .model()
        .compare(
            now.operation,
            now.outputs,
            (place, result, exact) -> {
              results++;
              double own = board.model().boundAt(now.operation, place);
              boundedByOperands |= Double.isFinite(own);
              double bound = Math.min(stated, own);
              if (!isWithin(bound, result, exact)) {
                throw tooFar(board, now, bound, result, exact);
              }
              if (tallied) {
                errors.add(result, exact, board.model().theory(now.operation, place));
                bias.add(result, exact);
              }
            });
  }

  /** False for NaN. */
  private static boolean isWithin(double bound, double result, double exact) {
    return Math.abs(result - exact) <= bound + LEAST_ROUNDOFF + ROUNDOFF * Math.abs(exact);
  }

  private static Disagreement tooFar(
      Scoreboard board, Scoreboard.Checked wrong, double bound, double result, double exact) {
    return new Disagreement(
        "%s: hardware and model agree, but are %s result steps off the exact value, and the stated worst error is %s (cycle %s)"
            .formatted(
                board.describe(wrong),
                Spelling.real(result - exact, 10),
                Spelling.number(bound, 4),
                wrong.answered),
        wrong.answered);
  }

  /** As {@link #check}, for each operation of the one run that the statistics are taken from. */
  void checkAndTally(Scoreboard board, Scoreboard.Checked now) {
    if (behaviour.drawsAfresh(now.operation, operations++)) {
      bias.endGroup();
    }
    check(board, now, now.operation.isTypical());
  }

  /**
   * Takes in another simulator's run. Its generators gave the same bits, so it counts as a repeat.
   */
  void include(BoundsCheck other) {
    results += other.results;
    errors.add(other.errors);
    bias.include(other.bias);
    otherLaps += Math.max(1, other.laps());
  }

  void checkBias() {
    Optional<String> violation = bias.violation(dut.bounds(), laps());
    if (violation.isPresent()) {
      throw new Disagreement(violation.get(), Disagreement.NO_CYCLE);
    }
  }

  private double laps() {
    return Math.max(1, dut.design().laps(operations)) + otherLaps;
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
          "all %s results within %s%s"
              .formatted(
                  results,
                  Spelling.number(bounds.worst().getAsDouble(), 4),
                  boundedByOperands ? ", and each within the bound at its operands" : ""));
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
