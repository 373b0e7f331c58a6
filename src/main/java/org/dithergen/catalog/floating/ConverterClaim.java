package org.dithergen.catalog.floating;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.function.IntFunction;
import org.dithergen.catalog.contract.Claim;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.ConverterSpec;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Rounding;

/**
 * What {@code prove} shows of a converter. It never works out a result, and so shares nothing with
 * the hardware: it takes the result that was given, and compares the sample with the numbers on
 * both sides of that. A sample that lies strictly between a result's two neighbours, and is itself
 * representable, can only be that result.
 */
final class ConverterClaim {
  /** Room for the exponent of every number of every format, once it is normalised. */
  private static final int EXPONENT_BITS = 10;

  private static final int EXPONENT_OF_ONE = 256;

  /** The widest mantissa, and a bit for the halves between its numbers. */
  private static final int MANTISSA_BITS = 24;

  private final ConverterSpec spec;
  private final FloatFormat from;
  private final FloatFormat to;
  private final Rounding scheme;

  ConverterClaim(ConverterSpec spec) {
    this.spec = spec;
    from = spec.from();
    to = spec.to();
    scheme = spec.plan().decision().scheme();
  }

  Claim inEveryLane() {
    String which =
        switch (scheme) {
          case NEAREST -> "the sample's nearest neighbour, halves away from zero";
          case NEAREST_EVEN -> "the sample's nearest neighbour, halves to even";
          case TOWARD_ZERO -> "the sample's neighbour toward zero";
          case STOCHASTIC, DITHER, SYSTEMATIC, FEEDBACK -> "a neighbour of the sample";
        };
    return Claim.inEveryLane(
        "the result is "
            + which
            + "; a representable sample is unchanged; overflow, infinity and NaN follow the format",
        this::holds);
  }

  private Signal holds(Signal x, Signal result) {
    Signal size = x.low(from.bits() - 1);
    Signal infinite = from.hasInfinity() ? size.eq(from.largestCode() + 1) : x.low(0).any();
    Signal nan =
        from.specials() == FloatFormat.Specials.SIGN_NAN
            ? x.eq(from.signBit())
            : size.gt(from.largestCode()).and(infinite.not());

    // Two spare bits: for the code past the largest, and for the one past that.
    Signal code = result.low(to.bits() - 1).extend(to.bits() + 1);
    Signal signed = result.msb().eq(x.msb());
    if (to.specials() == FloatFormat.Specials.SIGN_NAN) {
      code = mux(result.eq(to.signBit()), code.constant(to.signBit()), code);
      signed = signed.or(result.low(to.bits() - 1).eq(0));
    }
    Signal ofNan =
        switch (to.specials()) {
          case IEEE, TOP_NAN -> code.eq(to.signBit() - 1).and(signed);
          case SIGN_NAN -> code.eq(to.signBit());
          case NONE -> result.eq(to.largestCode());
        };
    long ofInfinity = to.largestCode() + (spec.saturates() ? 0 : 1);
    return mux(
        nan,
        ofNan,
        signed.and(
            mux(
                infinite,
                code.eq(ofInfinity),
                brackets(key(size, from.mantissaBits(), from.bias()), code, ofInfinity))));
  }

  private Signal brackets(Signal sample, Signal code, long ofInfinity) {
    IntFunction<Signal> halves =
        count -> {
          Signal doubled = concat(code, code.low(1).constant(0));
          return key(
              count < 0 ? doubled.subtract(-count) : doubled.add(count),
              to.mantissaBits() + 1,
              to.bias());
        };
    Signal even = code.bit(0).not();
    Signal first = code.eq(0);
    return switch (scheme) {
      case TOWARD_ZERO ->
          upTo(code, to.largestCode(), sample.ge(halves.apply(0)), sample.lt(halves.apply(2)));
      case NEAREST ->
          upTo(code, ofInfinity, first.or(sample.ge(halves.apply(-1))), sample.lt(halves.apply(1)));
      case NEAREST_EVEN ->
          upTo(
              code,
              ofInfinity,
              first.or(below(halves.apply(-1), sample, even)),
              below(sample, halves.apply(1), even));
      case STOCHASTIC, DITHER, SYSTEMATIC, FEEDBACK ->
          upTo(code, ofInfinity, first.or(sample.gt(halves.apply(-2))), sample.lt(halves.apply(2)));
    };
  }

  /** The top code takes every sample that is too large for the others. */
  private static Signal upTo(Signal code, long top, Signal largeEnough, Signal smallEnough) {
    return code.le(top).and(largeEnough).and(smallEnough.or(code.eq(top)));
  }

  private static Signal below(Signal a, Signal b, Signal orEqual) {
    return mux(orEqual, a.le(b), a.lt(b));
  }

  /** A magnitude as a normalised exponent and mantissa, which compare as the numbers do. */
  private static Signal key(Signal magnitude, int mantissaBits, int bias) {
    Signal field = magnitude.high(magnitude.width() - mantissaBits).extend(EXPONENT_BITS);
    Signal mantissa = magnitude.low(mantissaBits).extend(MANTISSA_BITS);
    Signal subnormal = concat(field, mantissa).constant(0);
    for (int lead = 0; lead < mantissaBits; lead++) {
      Signal exponent = field.constant(EXPONENT_OF_ONE + 1L - bias - mantissaBits + lead);
      subnormal =
          mux(
              mantissa.bit(lead),
              concat(exponent, mantissa.shiftLeft(MANTISSA_BITS - lead)),
              subnormal);
    }
    return mux(
        field.any(),
        concat(field.add(EXPONENT_OF_ONE - bias), mantissa.shiftLeft(MANTISSA_BITS - mantissaBits)),
        subnormal);
  }
}
