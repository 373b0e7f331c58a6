package org.dithergen.catalog.floating;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.dithergen.catalog.contract.Claim;
import org.dithergen.catalog.contract.Reading;
import org.dithergen.catalog.rounding.FixedClaim;
import org.dithergen.hdl.Signal;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.FixedFormat;
import org.dithergen.spec.Rounding;

/** What {@code prove} shows of each of a converter's results. */
final class ConverterClaim {
  private ConverterClaim() {}

  static Claim of(Conversion conversion) {
    Rounding scheme = conversion.decision().scheme();
    return conversion
        .to()
        .format()
        .either(
            to ->
                inEveryLane(
                    conversion,
                    "the result is "
                        + FloatClaim.describe(scheme)
                        + "; a representable sample is unchanged; overflow, infinity and NaN follow the format",
                    new FloatClaim(
                            to, scheme, conversion.to().saturates(), UnaryOperator.identity())
                        ::holds),
            to ->
                conversion.isUnscaled() && conversion.from() instanceof FixedFormat
                    ? FixedClaim.of(conversion)
                    : inEveryLane(
                        conversion,
                        FixedClaim.describe(scheme),
                        new FixedClaim(to, scheme)::holds));
  }

  private static Claim inEveryLane(
      Conversion conversion, String text, BiFunction<Reading, Signal, Signal> holds) {
    return new Claim(
        text,
        (operands, results) ->
            IntStream.range(0, results.size())
                .mapToObj(
                    lane -> holds.apply(sample(conversion, operands, lane), results.get(lane)))
                .reduce(Signal::and)
                .orElseThrow());
  }

  private static Reading sample(Conversion conversion, List<Signal> operands, int lane) {
    Reading own = Reading.of(conversion.from(), operands.get(lane));
    return conversion
        .scaleIn()
        .map(format -> own.times(Reading.of(format, operands.get(operands.size() - 1))))
        .orElse(own);
  }
}
