package org.dithergen.catalog.stream;

import static org.dithergen.hdl.Signal.concat;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.catalog.contract.Claim;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.StreamSpec;
import org.dithergen.text.Spelling;

/** The claim that a count is within its bound of the exact value. */
final class StreamClaims {
  private StreamClaims() {}

  /**
   * Nothing if the scheme bounds no single error.
   *
   * @param share from the operands to the exact count over N, with {@code point} bits behind the
   *     point
   */
  static Optional<Claim> near(
      StreamSpec spec,
      Bounds bounds,
      String what,
      int point,
      Function<List<Signal>, Signal> share) {
    if (bounds.worst().isEmpty()) {
      return Optional.empty();
    }
    double bound = bounds.worst().getAsDouble();
    boolean strict =
        switch (spec.scheme()) {
          case SYSTEMATIC -> true;
          case STOCHASTIC, DETERMINISTIC, DITHER, SOBOL -> false;
        };
    return Optional.of(
        Claim.ofResult(
            "the count is %s %s pulse(s) from %s"
                .formatted(strict ? "less than" : "at most", Spelling.number(bound, 3), what),
            (in, count) -> {
              Signal exact = share.apply(in);
              Signal twiceError =
                  Claim.wide(count)
                      .shiftLeft(point)
                      .subtract(exact.multiplyWrapping(exact.constant(spec.length())))
                      .shiftLeft(1);
              Signal limit =
                  exact.constant(Math.round(2 * bound)).shiftLeft(point).add(strict ? 0 : 1);
              return twiceError.lt(limit).and(twiceError.gt(limit.negate()));
            }));
  }

  /** An operand's place in its range. */
  static Signal share(Signal x) {
    return Claim.wide(x.shape().isSigned() ? concat(x.msb().not(), x.low(x.width() - 1)) : x);
  }
}
