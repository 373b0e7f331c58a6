package org.dithergen.catalog.stream;

import static org.dithergen.hdl.Signal.concat;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.catalog.contract.Claim;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Slots;
import org.dithergen.spec.StreamSpec;
import org.dithergen.text.Spelling;

/** The claim that a count is within its bound of the exact value. */
public final class StreamClaims {
  /** Up to so many operand bits, a proof can have a table of the exact values. */
  private static final int MOST_TABLE_BITS = 12;

  private static final double ROUNDOFF = 1e-9;

  private StreamClaims() {}

  /**
   * Nothing if the scheme bounds no single error.
   *
   * @param share from the operands to the exact count over N, with {@code point} bits behind the
   *     point
   */
  static Optional<Claim> near(
      StreamSpec spec,
      Slots slots,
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
            "the count is %s %s pulse(s)%s from %s"
                .formatted(
                    strict ? "less than" : "at most",
                    Spelling.number(bound, 3),
                    slots.lengthPort() ? " of its own frame" : "",
                    what),
            (in, count) -> {
              Signal exact = share.apply(in);
              Signal twiceError =
                  Claim.wide(count)
                      .shiftLeft(point)
                      .subtract(exact.multiplyWrapping(exact.constant(spec.length())))
                      .shiftLeft(1);
              Signal limit =
                  inLongest(
                          exact.constant(Math.round(2 * bound)).shiftLeft(point),
                          slots,
                          in.get(in.size() - 1))
                      .add(strict ? 0 : 1);
              return twiceError.lt(limit).and(twiceError.gt(limit.negate()));
            }));
  }

  /**
   * A table of the counts that each set of operand codes may give; nothing if there are too many.
   */
  static Optional<Claim> tabulated(
      StreamSpec spec,
      int operandCount,
      ToDoubleFunction<long[]> exact,
      ToDoubleFunction<long[]> bound) {
    int bits = operandCount * spec.width();
    if (bits > MOST_TABLE_BITS) {
      return Optional.empty();
    }
    return Optional.of(
        Claim.ofResult(
            "the count is within the bound that its operands give",
            (operands, count) -> {
              List<Signal> allowed = new ArrayList<>();
              Map<List<Long>, Signal> tests = new HashMap<>();
              for (long index = 0; index < 1L << bits; index++) {
                long[] codes = new long[operandCount];
                for (int place = 0; place < codes.length; place++) {
                  codes[place] =
                      operands
                          .get(place)
                          .shape()
                          .wrap(BigInteger.valueOf(index >> (place * spec.width())))
                          .longValue();
                }
                double value = exact.applyAsDouble(codes);
                double reach = bound.applyAsDouble(codes) + ROUNDOFF;
                allowed.add(
                    tests.computeIfAbsent(
                        List.of(
                            Math.max(0, (long) Math.ceil(value - reach)),
                            Math.min(spec.length(), (long) Math.floor(value + reach))),
                        ends -> count.ge(ends.get(0)).and(count.le(ends.get(1)))));
              }
              List<Signal> highFirst = new ArrayList<>(operands);
              Collections.reverse(highFirst);
              return Claim.lookUp(concat(highFirst), allowed::get);
            }));
  }

  /**
   * So many of an operation's pulses, in those of the longest frame, given its choice of N if it
   * has one.
   */
  public static Signal inLongest(Signal pulses, Slots slots, Signal log2Length) {
    return slots.lengthPort()
        ? Claim.lookUp(
            log2Length, code -> pulses.multiplyWrapping(slots.length() / slots.lengthAt(code)))
        : pulses;
  }

  /** An operand's place in its range. */
  static Signal share(Signal x) {
    return Claim.wide(code(x));
  }

  /** The same in as many bits as the operand has. */
  public static Signal code(Signal x) {
    return x.shape().isSigned() ? concat(x.msb().not(), x.low(x.width() - 1)) : x;
  }
}
