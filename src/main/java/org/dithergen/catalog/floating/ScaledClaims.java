package org.dithergen.catalog.floating;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.dithergen.catalog.contract.Claim;
import org.dithergen.catalog.contract.GroupClaim;
import org.dithergen.catalog.contract.Reading;
import org.dithergen.catalog.rounding.FixedClaim;
import org.dithergen.hdl.Signal;
import org.dithergen.number.ScaleFormat;
import org.dithergen.number.Scaling;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Rounding;
import org.dithergen.support.Words;

/**
 * What {@code prove} shows of a scale and of the elements under it. Like a converter's claim, it
 * works out no result: it multiplies out what was given, and compares that with the samples.
 */
record ScaledClaims(Conversion conversion, Scaling scaling) {
  static GroupClaim of(Conversion conversion) {
    ScaledClaims claims = new ScaledClaims(conversion, conversion.scaling().orElseThrow());
    Rounding scheme = conversion.decision().scheme();
    return new GroupClaim(
        (a, b) -> mux(claims.rank(b).gt(claims.rank(a)), b, a),
        new Claim(
            "the scale is what the rule %s gives its group's largest sample; NaN, if one is not finite"
                .formatted(Words.of(claims.scaling.rule())),
            (samples, results) -> claims.scaleHolds(last(samples), last(results))),
        new Claim(
            "times the scale, each element is "
                + conversion
                    .to()
                    .format()
                    .either(
                        floating -> FloatClaim.describe(scheme),
                        fixed ->
                            scheme.isRandom()
                                ? "a neighbour of the sample"
                                : "the neighbour of the sample that the scheme takes")
                + ", or saturates",
            (samples, results) ->
                IntStream.range(0, results.size() - 1)
                    .mapToObj(
                        lane ->
                            claims.elementHolds(
                                samples.get(lane), last(results), results.get(lane)))
                    .reduce(Signal::and)
                    .orElseThrow()));
  }

  private static Signal last(List<Signal> signals) {
    return signals.get(signals.size() - 1);
  }

  /**
   * Codes without their signs are in the order of their sizes. Any that is not finite is on top.
   */
  private Signal rank(Signal code) {
    Reading sample = Reading.of(conversion.from(), code);
    return conversion
        .from()
        .either(
            floating -> concat(sample.isFinite().not(), code.low(code.width() - 1)),
            fixed -> sample.significand());
  }

  private Signal scaleHolds(Signal largest, Signal code) {
    Reading x = Reading.of(conversion.from(), largest).abs();
    double top = conversion.to().format().largest();
    int nan = scaling.format().nan();
    Signal follows =
        switch (scaling.rule()) {
          case OCP -> {
            double nextBinade = Math.scalb(2.0, Math.getExponent(top));
            yield isLeast(code, scale -> x.key().lt(scale.times(nextBinade).key()));
          }
          case NO_CLIP -> isLeast(code, scale -> x.key().le(scale.times(top).key()));
          case NEAREST ->
              new FloatClaim(
                      FloatFormat.E4M3, Rounding.NEAREST_EVEN, true, scale -> scale.times(top))
                  .holds(x, code);
        };
    return mux(x.isFinite(), code.lt(nan).and(follows), code.eq(nan));
  }

  /** Whether no lower scale is enough, and this one is, or else is the last. */
  private Signal isLeast(Signal code, Function<Reading, Signal> enough) {
    ScaleFormat format = scaling.format();
    return enough
        .apply(Reading.of(format, code))
        .or(code.eq(format.nan() - 1L))
        .and(code.eq(0).or(enough.apply(Reading.of(format, code.subtract(1))).not()));
  }

  private Signal elementHolds(Signal sample, Signal code, Signal element) {
    Reading x = Reading.of(conversion.from(), sample);
    Reading scale = Reading.of(scaling.format(), code);
    Rounding scheme = conversion.decision().scheme();
    Signal holds =
        conversion
            .to()
            .format()
            .either(
                to ->
                    mux(
                        scale.significand().any(),
                        new FloatClaim(to, scheme, true, own -> own.times(scale)).holds(x, element),
                        element.eq(concat(x.negative(), element.low(to.bits() - 1).constant(0)))),
                // The codes of a power of two and of its inverse add up to twice the bias.
                to ->
                    new FixedClaim(to, scheme)
                        .holds(
                            x.times(
                                Reading.of(
                                    ScaleFormat.E8M0,
                                    code.constant(2L * ScaleFormat.BIAS).subtract(code))),
                            Optional.empty(),
                            element));
    return mux(scale.nan(), element.eq(0), holds);
  }
}
