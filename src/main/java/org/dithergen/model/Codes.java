package org.dithergen.model;

import java.math.BigInteger;
import org.dithergen.Internal;
import org.dithergen.number.Exact;
import org.dithergen.number.Operand;
import org.dithergen.number.ScaleFormat;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Limits;
import org.dithergen.spec.NumberFormat;

/** What the codes of each format stand for, exactly, and the way back. */
@Internal
public final class Codes {
  private Codes() {}

  /** The value of a code. */
  public static Exact decode(NumberFormat format, long code) {
    return format.either(
        floating -> decodeFloat(floating, code),
        fixed -> Exact.of(fixed.steps(code)).scaled(-fixed.fractionBits()));
  }

  /** The value of an operand's code. */
  static Exact decode(Operand operand, long code) {
    return switch (operand.role()) {
      case NUMBER, FLOAT_SCALE -> decode(operand.format(), code);
      case POWER_SCALE -> decode(ScaleFormat.E8M0, code);
      case SHIFT ->
          Exact.of(BigInteger.ONE)
              .scaled(-(int) Limits.operand(code, operand.format().bits(), false));
    };
  }

  /** The value of a scale's code. */
  public static Exact decode(ScaleFormat format, long code) {
    return switch (format) {
      case E8M0 ->
          Limits.operand(code, format.bits(), false) == format.nan()
              ? Exact.special(Exact.Kind.QUIET_NAN)
              : Exact.of(BigInteger.ONE).scaled((int) code - ScaleFormat.BIAS);
      case E4M3 -> decodeFloat(FloatFormat.E4M3, code);
    };
  }

  /** The code of a value that the format has. */
  static long encode(NumberFormat format, Exact value) {
    return format.either(
        floating -> encodeFloat(floating, value),
        fixed -> value.scaled(fixed.fractionBits()).floor().longValue());
  }

  /** IEEE 754, section 3.4, with each format's own special codes. */
  private static Exact decodeFloat(FloatFormat format, long code) {
    boolean negative = Limits.operand(code, format.bits(), false) >= format.signBit();
    long magnitude = code % format.signBit();
    long hidden = 1L << format.mantissaBits();
    long mantissa = magnitude % hidden;
    int field = (int) (magnitude / hidden);
    boolean special =
        switch (format.specials()) {
          case IEEE, TOP_NAN -> magnitude > format.largestCode();
          case SIGN_NAN -> code == format.signBit();
          case NONE -> false;
        };
    if (special) {
      boolean quiet = !format.hasInfinity() || mantissa >= hidden / 2;
      return Exact.special(
              quiet
                  ? Exact.Kind.QUIET_NAN
                  : mantissa == 0 ? Exact.Kind.INFINITE : Exact.Kind.SIGNALLING_NAN)
          .withSign(negative);
    }
    return Exact.of(BigInteger.valueOf(field == 0 ? mantissa : hidden + mantissa))
        .scaled(Math.max(1, field) - format.bias() - format.mantissaBits())
        .withSign(negative);
  }

  private static long encodeFloat(FloatFormat format, Exact value) {
    long sign = value.isNegative() ? format.signBit() : 0;
    boolean signIsNan = format.specials() == FloatFormat.Specials.SIGN_NAN;
    return switch (value.kind()) {
      case QUIET_NAN, SIGNALLING_NAN -> signIsNan ? format.signBit() : sign + format.signBit() - 1;
      case INFINITE -> sign + format.largestCode() + 1;
      case FINITE -> {
        int binade = value.binade(format.leastExponent());
        // The hidden bit of a normal number carries into the exponent.
        long magnitude =
            ((long) (binade - format.leastExponent()) << format.mantissaBits())
                + value.abs().scaled(format.mantissaBits() - binade).floor().longValueExact();
        yield magnitude == 0 && signIsNan ? 0 : sign + magnitude;
      }
    };
  }
}
