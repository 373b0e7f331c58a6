package org.dithergen.catalog.floating;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.dithergen.catalog.contract.Reading;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Rounding;

/**
 * What {@code prove} shows of a floating-point result. It never works out a result, and so shares
 * nothing with the hardware: it takes the result that was given, and compares the sample with the
 * numbers on both sides of that. A sample that lies strictly between a result's two neighbours, and
 * is itself representable, can only be that result.
 *
 * @param scaling from a result's own number to what it stands for
 */
record FloatClaim(
    FloatFormat to, Rounding scheme, boolean saturates, UnaryOperator<Reading> scaling) {
  /** Which neighbour of the sample a scheme gives. */
  static String describe(Rounding scheme) {
    return switch (scheme) {
      case NEAREST -> "the sample's nearest neighbour, halves away from zero";
      case NEAREST_EVEN -> "the sample's nearest neighbour, halves to even";
      case TOWARD_ZERO -> "the sample's neighbour toward zero";
      case STOCHASTIC, DITHER, SYSTEMATIC, FEEDBACK -> "a neighbour of the sample";
    };
  }

  Signal holds(Reading x, Signal result) {
    // Two spare bits: for the code past the largest, and for the one past that.
    Signal code = result.low(to.bits() - 1).extend(to.bits() + 1);
    Signal signed = result.msb().eq(x.negative());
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
        x.nan(),
        ofNan,
        signed.and(mux(x.infinite(), code.eq(ofInfinity), brackets(x.key(), code, ofInfinity))));
  }

  private Signal brackets(Signal sample, Signal code, long ofInfinity) {
    IntFunction<Signal> halves =
        count -> {
          Signal doubled = concat(code, code.low(1).constant(0));
          Signal size = count < 0 ? doubled.subtract(-count) : doubled.add(count);
          return scaling.apply(Reading.ofSize(size, to.mantissaBits() + 1, to.bias())).key();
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
}
