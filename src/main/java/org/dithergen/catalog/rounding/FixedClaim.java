package org.dithergen.catalog.rounding;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import org.dithergen.catalog.contract.Claim;
import org.dithergen.hdl.Signal;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.FixedFormat;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Rounding;

/**
 * What {@code prove} shows of a fixed-point result. It is arithmetic on the whole sample, and
 * shares nothing with the hardware.
 */
public final class FixedClaim {
  private final FixedFormat to;
  private final Rounding scheme;

  private FixedClaim(Conversion conversion) {
    to = (FixedFormat) conversion.to().format();
    scheme = conversion.decision().scheme();
  }

  /** For a conversion to a fixed-point format. */
  public static Claim of(Conversion conversion) {
    FixedClaim claim = new FixedClaim(conversion);
    String which =
        switch (claim.scheme) {
          case NEAREST -> "the nearest integer, halves up";
          case NEAREST_EVEN -> "the nearest integer, halves to even";
          case TOWARD_ZERO -> "the sample without its fraction";
          case STOCHASTIC, DITHER, SYSTEMATIC, FEEDBACK -> "one of the integers beside the sample";
        };
    return Claim.inEveryLane(
        "the result is " + which + ", or saturates",
        (x, result) ->
            conversion
                .from()
                .either(
                    floating -> claim.ofFloat(floating, x, result),
                    fixed -> claim.holds(Claim.wide(x), fixed.fractionBits(), result)));
  }

  /** The sample is laid out in fixed point, with a bit for every binade. NaN gives 0. */
  private Signal ofFloat(FloatFormat from, Signal x, Signal result) {
    int point = -Math.getExponent(from.step(0));
    Signal size = x.low(from.bits() - 1);
    Signal field = size.high(from.exponentBits());
    Signal significand = concat(field.any(), size.low(from.mantissaBits()));
    Signal laidOut =
        significand
            .extend(point + Math.max(from.greatestExponent(), to.bits()) + 5)
            .shiftLeft(mux(field.any(), field.subtract(1), 0));
    Signal infinite =
        size.eq(from.largestCode() + (from.hasInfinity() ? 1 : 0)).and(from.hasInfinity() ? 1 : 0);
    Signal magnitude = mux(infinite, power(laidOut, laidOut.width() - 3), laidOut).asSigned();
    Signal nan =
        from.specials() == FloatFormat.Specials.SIGN_NAN
            ? x.eq(from.signBit())
            : size.gt(from.largestCode()).and(infinite.not());
    return mux(
        nan, result.eq(0), holds(mux(x.msb(), magnitude.negate(), magnitude), point, result));
  }

  /** Given a signed value with room to spare, and its bits behind the point. */
  private Signal holds(Signal x, int point, Signal code) {
    Signal result = code.extend(x.width()).asSigned();
    Signal floor = x.shiftRight(point);
    Signal ceiling = x.negate().shiftRight(point).negate();
    return switch (scheme) {
      case NEAREST -> result.eq(held(halvesUp(x, point)));
      case NEAREST_EVEN -> result.eq(held(halvesToEven(x, point)));
      case TOWARD_ZERO -> result.eq(held(mux(x.lt(0), ceiling, floor)));
      case STOCHASTIC, DITHER, SYSTEMATIC, FEEDBACK ->
          result.eq(held(floor)).or(result.eq(held(ceiling)));
    };
  }

  private Signal held(Signal value) {
    Signal top = power(value, to.precision());
    Signal least = to.isSigned() ? top.negate() : value.constant(0);
    return mux(value.ge(top), top.subtract(1), mux(value.lt(least), least, value));
  }

  private static Signal power(Signal like, int exponent) {
    return like.constant(1).shiftLeft(exponent);
  }

  static Signal halvesUp(Signal value, int point) {
    return point == 0 ? value : value.add(power(value, point - 1)).shiftRight(point);
  }

  static Signal halvesToEven(Signal value, int point) {
    Signal up = halvesUp(value, point);
    Signal tie = up.shiftLeft(point + 1).subtract(value.shiftLeft(1)).eq(power(value, point));
    return mux(tie.and(up.bit(0)), up.subtract(1), up);
  }
}
