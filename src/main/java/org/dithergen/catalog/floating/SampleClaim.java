package org.dithergen.catalog.floating;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.dithergen.catalog.contract.Claim;
import org.dithergen.catalog.contract.Reading;
import org.dithergen.catalog.rounding.FixedClaim;
import org.dithergen.hdl.Signal;
import org.dithergen.number.Arithmetic;
import org.dithergen.number.Operand;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.FixedFormat;
import org.dithergen.spec.Rounding;

/** What {@code prove} shows of each result of a block that rounds its samples one by one. */
final class SampleClaim {
  private SampleClaim() {}

  /** Whether a lane's result is right. */
  private interface Holds {
    Signal of(Reading sample, Optional<Signal> zero, Signal result);
  }

  static Claim of(Conversion conversion) {
    Rounding scheme = conversion.decision().scheme();
    return conversion
        .to()
        .format()
        .either(
            to -> {
              FloatClaim claim =
                  new FloatClaim(to, scheme, conversion.to().saturates(), UnaryOperator.identity());
              return inEveryLane(
                  conversion,
                  "the result is "
                      + FloatClaim.describe(scheme)
                      + "; a representable sample is unchanged; overflow, infinity and NaN follow the format",
                  (sample, zero, result) -> claim.holds(sample, result));
            },
            to ->
                conversion.isPlain() && conversion.from() instanceof FixedFormat
                    ? FixedClaim.of(conversion)
                    : inEveryLane(
                        conversion,
                        FixedClaim.describe(scheme),
                        new FixedClaim(to, scheme)::holds));
  }

  private static Claim inEveryLane(Conversion conversion, String text, Holds holds) {
    Arithmetic arithmetic = conversion.arithmetic();
    int lanes = conversion.plan().lanes();
    return new Claim(
        worded(arithmetic, text),
        (operands, results) ->
            IntStream.range(0, lanes)
                .mapToObj(
                    lane -> {
                      Function<Operand, Signal> codes =
                          operand -> operands.get(arithmetic.place(operand, lane, lanes));
                      return holds.of(
                          sample(conversion, codes),
                          arithmetic.zero().map(codes),
                          results.get(lane));
                    })
                .reduce(Signal::and)
                .orElseThrow());
  }

  private static String worded(Arithmetic arithmetic, String text) {
    return switch (arithmetic.kind()) {
      case NONE, SCALING -> text;
      case SUM, MULTIPLY_ADD, DOT -> text.replace("sample", "exact sum");
      case RESCALING ->
          text.replace("sample", "shifted product").replace(", or sat", ", plus zero, or sat");
    };
  }

  private static Reading sample(Conversion conversion, Function<Operand, Signal> codes) {
    Arithmetic arithmetic = conversion.arithmetic();
    Function<Operand, Reading> read = operand -> Reading.of(operand, codes.apply(operand));
    Reading products =
        arithmetic.products().size() == 1
            ? product(arithmetic.products().get(0), read)
            : dot(arithmetic, read);
    return arithmetic
        .addend()
        .map(addend -> products.plus(read.apply(addend), conversion.to().format().precision()))
        .orElse(products);
  }

  private static Reading product(List<Operand> factors, Function<Operand, Reading> read) {
    return factors.stream().map(read).reduce(Reading::times).orElseThrow();
  }

  /** The scales' powers of two are taken out of the sum. */
  private static Reading dot(Arithmetic arithmetic, Function<Operand, Reading> read) {
    Function<Operand, Reading> inner =
        operand ->
            operand.scale().isPresent() ? read.apply(operand).unshifted() : read.apply(operand);
    return arithmetic.operands().stream()
        .filter(operand -> operand.scale().isPresent())
        .map(read)
        .reduce(
            Reading.sum(
                arithmetic.products().stream().map(factors -> product(factors, inner)).toList(),
                arithmetic
                    .from()
                    .either(to -> 2 * (to.greatestExponent() - to.leastExponent()), fixed -> 0)),
            Reading::shiftedAs);
  }
}
