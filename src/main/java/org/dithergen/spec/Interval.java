package org.dithergen.spec;

import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.dithergen.Internal;

/** The numbers from least to greatest. */
@Internal
public record Interval(double least, double greatest) {
  static final Interval UNIT = new Interval(0, 1);

  /** One minus each. */
  Interval complement() {
    return new Interval(1 - greatest, 1 - least);
  }

  Interval plus(Interval other) {
    return new Interval(least + other.least, greatest + other.greatest);
  }

  Interval minus(Interval other) {
    return new Interval(least - other.greatest, greatest - other.least);
  }

  /** For a function that never falls as either of its arguments rises. */
  Interval with(Interval other, DoubleBinaryOperator rising) {
    return new Interval(
        rising.applyAsDouble(least, other.least), rising.applyAsDouble(greatest, other.greatest));
  }

  Interval map(DoubleUnaryOperator rising) {
    return new Interval(rising.applyAsDouble(least), rising.applyAsDouble(greatest));
  }
}
