package org.dithergen.catalog.contract;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import org.dithergen.hdl.Signal;
import org.dithergen.number.ScaleFormat;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.NumberFormat;

/**
 * What a code stands for, as logic for a claim. It shares nothing with the hardware's decoding. A
 * finite number's size is significand * 2^(shift + exponent).
 *
 * @param shift unsigned
 */
public record Reading(
    Signal negative, Signal infinite, Signal nan, Signal significand, Signal shift, int exponent) {
  /** Room for any product of a number and a scale. */
  private static final int SHIFT_BITS = 10;

  private static final int EXPONENT_OF_ONE = 512;
  private static final int KEY_MANTISSA_BITS = 72;

  public static Reading of(NumberFormat format, Signal code) {
    return format.either(
        floating -> {
          Signal size = code.low(floating.bits() - 1);
          Signal infinite =
              floating.hasInfinity() ? size.eq(floating.largestCode() + 1) : never(code);
          Signal nan =
              floating.specials() == FloatFormat.Specials.SIGN_NAN
                  ? code.eq(floating.signBit())
                  : size.gt(floating.largestCode()).and(infinite.not());
          Reading finite = ofSize(size, floating.mantissaBits(), floating.bias());
          return new Reading(
              code.msb(), infinite, nan, finite.significand, finite.shift, finite.exponent);
        },
        fixed -> {
          Signal negative = code.lt(0);
          Signal size = mux(negative, code.negate(), code).asUnsigned();
          return new Reading(
              negative, never(code), never(code), size, wide(never(code)), -fixed.fractionBits());
        });
  }

  public static Reading of(ScaleFormat format, Signal code) {
    return switch (format) {
      case E8M0 ->
          new Reading(
              never(code),
              never(code),
              code.all(),
              never(code).not(),
              wide(code),
              -ScaleFormat.BIAS);
      case E4M3 -> of(FloatFormat.E4M3, code);
    };
  }

  /** A floating-point code without its sign, as if no exponent were special. */
  public static Reading ofSize(Signal size, int mantissaBits, int bias) {
    Signal field = wide(size.high(size.width() - mantissaBits));
    return new Reading(
        never(size),
        never(size),
        never(size),
        concat(field.any(), size.low(mantissaBits)),
        mux(field.any(), field.subtract(1), 0),
        1 - bias - mantissaBits);
  }

  private static Signal never(Signal any) {
    return any.low(0).any();
  }

  private static Signal wide(Signal shift) {
    return shift.extend(SHIFT_BITS);
  }

  /** By a factor that is not infinite. */
  public Reading times(Reading factor) {
    return new Reading(
        negative.xor(factor.negative),
        infinite,
        nan.or(factor.nan),
        significand.multiply(factor.significand),
        shift.add(factor.shift),
        exponent + factor.exponent);
  }

  /** By a positive number of few bits. */
  public Reading times(double factor) {
    int zeros =
        Long.numberOfTrailingZeros((long) Math.scalb(factor, 52 - Math.getExponent(factor)));
    int last = Math.getExponent(factor) - 52 + zeros;
    return new Reading(
        negative,
        infinite,
        nan,
        significand.multiply((long) Math.scalb(factor, -last)),
        shift,
        exponent + last);
  }

  public Reading abs() {
    return new Reading(never(negative), infinite, nan, significand, shift, exponent);
  }

  public Signal isFinite() {
    return infinite.or(nan).not();
  }

  /** The size as a normalised exponent and mantissa, which compare as sizes do. */
  public Signal key() {
    Signal bits = significand.extend(KEY_MANTISSA_BITS);
    Signal key = concat(shift, bits).constant(0);
    for (int lead = 0; lead < significand.width(); lead++) {
      Signal normalised =
          concat(
              shift.add((long) EXPONENT_OF_ONE + exponent + lead),
              bits.shiftLeft(KEY_MANTISSA_BITS - lead));
      key = mux(bits.bit(lead), normalised, key);
    }
    return key;
  }
}
