package org.dithergen.catalog;

import static org.dithergen.hdl.Signal.concat;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.RounderSpec;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.StreamSpec;
import org.dithergen.text.Spelling;

/**
 * What holds of every result whatever the random bits are, as logic that a prover can check.
 *
 * @param holds from the operands and the count to one bit
 */
public record Claim(String text, BiFunction<List<Signal>, Signal, Signal> holds) {
  /** Enough for N·X·Y at the sizes that can be proved; synthesis trims what is not needed. */
  private static final int BITS = 96;

  static Optional<Claim> encoder(StreamSpec spec, Bounds bounds) {
    return near(spec, bounds, "N*x", spec.width(), in -> wide(in.get(0)));
  }

  static Optional<Claim> averager(StreamSpec spec, Bounds bounds) {
    return near(
        spec,
        bounds,
        "the exact average",
        spec.width() + 1,
        in -> share(in.get(0)).add(share(in.get(1))));
  }

  static Optional<Claim> multiplier(StreamSpec spec, Polarity polarity, Bounds bounds) {
    return near(
        spec,
        bounds,
        "the exact product",
        2 * spec.width(),
        in -> {
          Signal x = share(in.get(0));
          Signal y = share(in.get(1));
          Signal one = x.constant(1L << spec.width());
          Signal both = x.multiplyWrapping(y);
          return polarity == Polarity.UNIPOLAR
              ? both
              : both.add(one.subtract(x).multiplyWrapping(one.subtract(y)));
        });
  }

  static Optional<Claim> spreader() {
    return Optional.of(
        new Claim(
            "a frame has exactly as many ones as its count asks for",
            (in, count) -> count.eq(in.get(0))));
  }

  static Optional<Claim> exactProduct() {
    return Optional.of(
        new Claim(
            "the result is exactly x*y", (in, result) -> result.eq(in.get(0).multiply(in.get(1)))));
  }

  static Optional<Claim> rounder(RounderSpec spec) {
    return Optional.of(
        new Claim(
            "the result is one of the integers beside the sample, or saturates",
            (in, result) -> {
              Signal floor = wide(in.get(0)).shiftRight(spec.fractionBits());
              return wide(result)
                  .eq(floor)
                  .or(wide(result).eq(floor.add(1)).and(in.get(0).low(spec.fractionBits()).any()));
            }));
  }

  /** The count against N times a share, which is given with this many bits after the point. */
  private static Optional<Claim> near(
      StreamSpec spec,
      Bounds bounds,
      String what,
      int point,
      Function<List<Signal>, Signal> share) {
    if (bounds.worst().isEmpty()) {
      return Optional.empty();
    }
    double bound = bounds.worst().getAsDouble();
    boolean strict = spec.scheme() == Scheme.SYSTEMATIC;
    return Optional.of(
        new Claim(
            "the count is %s %s pulse(s) from %s"
                .formatted(strict ? "less than" : "at most", Spelling.number(bound, 3), what),
            (in, count) -> {
              Signal exact = share.apply(in);
              Signal twiceError =
                  wide(count)
                      .shiftLeft(point)
                      .subtract(exact.multiplyWrapping(exact.constant(spec.length())))
                      .shiftLeft(1);
              Signal limit =
                  exact.constant(Math.round(2 * bound)).shiftLeft(point).add(strict ? 0 : 1);
              return twiceError.lt(limit).and(twiceError.gt(limit.negate()));
            }));
  }

  /** An operand's place in its range. */
  private static Signal share(Signal x) {
    return wide(x.shape().isSigned() ? concat(x.msb().not(), x.low(x.width() - 1)) : x);
  }

  private static Signal wide(Signal value) {
    return value.extend(BITS).asSigned();
  }
}
