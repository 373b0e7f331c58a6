package org.dithergen.catalog.rounding;

import static org.dithergen.hdl.Signal.mux;

import java.util.Optional;
import java.util.function.UnaryOperator;
import org.dithergen.catalog.contract.Claim;
import org.dithergen.catalog.contract.Reading;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.FixedFormat;
import org.dithergen.spec.Rounding;

/**
 * What {@code prove} shows of a fixed-point result. It is arithmetic on the whole sample, and
 * shares nothing with the hardware.
 */
public record FixedClaim(FixedFormat to, Rounding scheme) {
  /** For a conversion from one fixed-point format to another. */
  public static Claim of(Conversion conversion) {
    FixedClaim claim =
        new FixedClaim((FixedFormat) conversion.to().format(), conversion.decision().scheme());
    int point = ((FixedFormat) conversion.from()).fractionBits();
    return Claim.inEveryLane(
        describe(claim.scheme),
        (x, result) -> claim.holds(Claim.wide(x), point, Optional.empty(), result));
  }

  public static String describe(Rounding scheme) {
    String which =
        switch (scheme) {
          case NEAREST -> "the nearest integer, halves up";
          case NEAREST_EVEN -> "the nearest integer, halves to even";
          case TOWARD_ZERO -> "the sample without its fraction";
          case STOCHASTIC, DITHER, SYSTEMATIC, FEEDBACK -> "one of the integers beside the sample";
        };
    return "the result is " + which + ", or saturates";
  }

  /**
   * The sample is laid out in fixed point. One that lies far above or below the results' bits is
   * first brought nearer, which changes no result. NaN gives 0. A zero point is added after the
   * rounding.
   */
  public Signal holds(Reading x, Optional<Signal> zero, Signal result) {
    int width = x.significand().width();
    int point = width + 1;
    int most = point + to.bits() + 1;
    Signal wanted = Claim.wide(x.shift()).add((long) x.exponent() + to.fractionBits() + point);
    Signal places =
        mux(wanted.lt(0), 0, mux(wanted.gt(most), most, wanted)).low(Shape.bitsFor(most));
    Signal laidOut = x.significand().extend(most + width + 4).shiftLeft(places);
    Signal magnitude = mux(x.infinite(), power(laidOut, most), laidOut).asSigned();
    return mux(
        x.nan(),
        result.eq(0),
        holds(mux(x.negative(), magnitude.negate(), magnitude), point, zero, result));
  }

  /** Given a signed value with room to spare, and its bits behind the point. */
  private Signal holds(Signal x, int point, Optional<Signal> zero, Signal code) {
    Signal offset = zero.map(bits -> bits.extend(x.width()).asSigned()).orElse(x.constant(0));
    UnaryOperator<Signal> gives =
        whole -> code.extend(x.width()).asSigned().eq(held(whole.add(offset)));
    Signal floor = x.shiftRight(point);
    Signal ceiling = x.negate().shiftRight(point).negate();
    return switch (scheme) {
      case NEAREST -> gives.apply(halvesUp(x, point));
      case NEAREST_EVEN -> gives.apply(halvesToEven(x, point));
      case TOWARD_ZERO -> gives.apply(mux(x.lt(0), ceiling, floor));
      case STOCHASTIC, DITHER, SYSTEMATIC, FEEDBACK -> gives.apply(floor).or(gives.apply(ceiling));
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
