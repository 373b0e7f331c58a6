package org.dithergen.run;

import java.util.function.Consumer;
import org.dithergen.catalog.contract.FixedPoint;
import org.dithergen.data.Decimal;

/**
 * Turns results into the codes of a sound or a picture, and counts those that lie past its range.
 */
final class Clipping {
  private final FixedPoint format;
  private long clipped;

  Clipping(FixedPoint format) {
    this.format = format;
  }

  long code(FilterFeed.Sum sum) {
    clipped += sum.estimate() < format.least() || sum.estimate() > format.top() ? 1 : 0;
    return format.encode(sum.estimate());
  }

  void report(Consumer<String> notes) {
    if (clipped > 0) {
      notes.accept(
          "warning: %s result(s) lay outside [%s, 1], and were clipped; a table keeps them"
              .formatted(clipped, Decimal.of(format.least())));
    }
  }
}
