package org.dithergen.blocks.floating;

import static org.dithergen.hdl.Signal.concat;

import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.FloatFormat;

/** The three fields of a floating-point code, and what they say of it. */
record FloatFields(
    FloatFormat format,
    Signal sign,
    Signal exponent,
    Signal mantissa,
    Signal topExponent,
    Thresholds exponentRange) {
  /** Adds the input x. */
  static FloatFields input(ModuleBuilder m, FloatFormat format) {
    Signal x = m.comment("The sample. " + FloatPorts.layout(format)).input("x", format.bits());
    Signal exponent = m.wire("exponent", x.slice(format.mantissaBits(), format.exponentBits()));
    return new FloatFields(
        format,
        x.msb(),
        exponent,
        m.wire("mantissa", x.low(format.mantissaBits())),
        m.wire("top_exponent", exponent.all()),
        new Thresholds(m, "exponent", exponent));
  }

  /** The mantissa below its hidden bit. */
  Signal significand() {
    return concat(exponent.any(), mantissa);
  }

  /** The exponent that the significand is scaled by: subnormals share the least normal one. */
  Signal effectiveExponent() {
    return concat(exponent.high(exponent.width() - 1), exponent.bit(0).or(exponent.any().not()));
  }

  /** It has no bits if the format has no NaN. */
  Signal isNan() {
    return switch (format.specials()) {
      case IEEE -> topExponent.and(mantissa.any());
      case TOP_NAN -> topExponent.and(mantissa.all());
      case SIGN_NAN -> sign.and(concat(exponent, mantissa).any().not());
      case NONE -> sign.low(0);
    };
  }

  /** Infinite or NaN; it has no bits if nothing can be. */
  Signal isSpecial() {
    return format.hasInfinity() ? topExponent : isNan();
  }
}
