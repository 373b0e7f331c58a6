package org.dithergen.verify;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.dithergen.catalog.Bounds;
import org.dithergen.catalog.ErrorTally;
import org.dithergen.catalog.Spelling;

/**
 * Holds results against exact arithmetic and the stated bounds. This finds a mistake that the
 * hardware and the model share.
 */
final class Promises {
  /** What exact arithmetic in doubles may lose, as a share of the value and at the least. */
  private static final double ROUNDOFF = 1e-12;

  private static final double LEAST_ROUNDOFF = 1e-7;

  private final Subject subject;
  private final ErrorTally errors = new ErrorTally();
  private final BiasCheck bias = new BiasCheck();
  private long operations;
  private long results;

  Promises(Subject subject) {
    this.subject = subject;
  }

  /** Checks each of an operation's results against the worst error. */
  void check(Exchange exchange, Exchange.Checked checked) {
    double bound = subject.bounds().worst().orElse(Double.POSITIVE_INFINITY);
    exchange.compare(
        checked,
        (result, exact) -> {
          results++;
          if (Math.abs(result - exact) > bound + LEAST_ROUNDOFF + ROUNDOFF * Math.abs(exact)) {
            throw new Disagreement(
                "%s: hardware and model give %s, but the exact value is %s, and the stated worst error %s (cycle %d)"
                    .formatted(
                        exchange.describe(checked),
                        Spelling.number(result, 10),
                        Spelling.number(exact, 10),
                        Spelling.number(bound, 4),
                        checked.answered),
                checked.answered);
          }
        });
  }

  /** As {@link #check}, for each operation of the one run that the statistics are taken from. */
  void checkAndTally(Exchange exchange, Exchange.Checked checked) {
    check(exchange, checked);
    if (subject.design().behaviour().drawsAfresh(checked.operation, operations++)) {
      bias.endGroup();
    }
    if (checked.operation.isTypical()) {
      exchange.measure(checked, errors);
      exchange.compare(checked, bias);
    }
  }

  void checkBias() {
    Optional<String> violation = bias.violation(subject.bounds(), laps());
    if (violation.isPresent()) {
      throw new Disagreement(violation.get(), Disagreement.NO_CYCLE);
    }
  }

  private double laps() {
    return subject.design().laps(operations);
  }

  ErrorTally errors() {
    return errors;
  }

  /** What has been established, in a line; empty if the results are not numbers. */
  String summary() {
    Bounds bounds = subject.bounds();
    List<String> parts = new ArrayList<>();
    if (results > 0 && bounds.worst().isPresent()) {
      parts.add(
          "all %d results within %s"
              .formatted(results, Spelling.number(bounds.worst().getAsDouble(), 4)));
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
