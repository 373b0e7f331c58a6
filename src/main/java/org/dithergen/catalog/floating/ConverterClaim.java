package org.dithergen.catalog.floating;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.function.IntFunction;
import org.dithergen.catalog.contract.Claim;
import org.dithergen.hdl.Signal;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.NumberFormat;
import org.dithergen.spec.Rounding;

/**
 * What {@code prove} shows of a floating-point result. It never works out a result, and so shares
 * nothing with the hardware: it takes the result that was given, and compares the sample with the
 * numbers on both sides of that. A sample that lies strictly between a result's two neighbours, and
 * is itself representable, can only be that result.
 */
final class ConverterClaim {
  /** Room for the exponent of every number of every format, once it is normalised. */
  private static final int EXPONENT_BITS = 10;

  private static final int EXPONENT_OF_ONE = 256;

  private final NumberFormat from;
  private final FloatFormat to;
  private final Rounding scheme;
  private final boolean saturates;

  /** The widest mantissa, and a bit for the halves between its numbers. */
  private final int keyBits;

  ConverterClaim(Conversion conversion, FloatFormat to) {
    this.to = to;
    from = conversion.from();
    scheme = conversion.decision().scheme();
    saturates = conversion.to().saturates();
    keyBits = Math.max(from.bits(), to.precision()) + 1;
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

  /** A sample's sign and class, and the key of its magnitude. */
  private record Sample(Signal negative, Signal infinite, Signal nan, Signal key) {}

  private Sample ofFloat(FloatFormat format, Signal x) {
    Signal size = x.low(format.bits() - 1);
    Signal infinite = format.hasInfinity() ? size.eq(format.largestCode() + 1) : x.low(0).any();
    Signal nan =
        format.specials() == FloatFormat.Specials.SIGN_NAN
            ? x.eq(format.signBit())
            : size.gt(format.largestCode()).and(infinite.not());
    return new Sample(x.msb(), infinite, nan, key(size, format.mantissaBits(), format.bias()));
  }

  /** An integer is a subnormal number with no exponent. */
  private Sample ofInteger(Signal x) {
    Signal negative = x.lt(0);
    Signal never = x.low(0).any();
    return new Sample(
        negative,
        never,
        never,
        key(mux(negative, x.negate(), x).asUnsigned(), x.width(), 1 - x.width()));
  }

  private Signal holds(Signal bits, Signal result) {
    Sample x = from.either(floating -> ofFloat(floating, bits), fixed -> ofInteger(bits));
    // Two spare bits: for the code past the largest, and for the one past that.
    Signal code = result.low(to.bits() - 1).extend(to.bits() + 1);
    Signal signed = result.msb().eq(x.negative);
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
    long ofInfinity = to.largestCode() + (saturates ? 0 : 1);
    return mux(
        x.nan,
        ofNan,
        signed.and(mux(x.infinite, code.eq(ofInfinity), brackets(x.key, code, ofInfinity))));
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
  private Signal key(Signal magnitude, int mantissaBits, int bias) {
    Signal field = magnitude.high(magnitude.width() - mantissaBits).extend(EXPONENT_BITS);
    Signal mantissa = magnitude.low(mantissaBits).extend(keyBits);
    Signal subnormal = concat(field, mantissa).constant(0);
    for (int lead = 0; lead < mantissaBits; lead++) {
      Signal exponent = field.constant(EXPONENT_OF_ONE + 1L - bias - mantissaBits + lead);
      subnormal =
          mux(mantissa.bit(lead), concat(exponent, mantissa.shiftLeft(keyBits - lead)), subnormal);
    }
    return mux(
        field.any(),
        concat(field.add(EXPONENT_OF_ONE - bias), mantissa.shiftLeft(keyBits - mantissaBits)),
        subnormal);
  }
}
