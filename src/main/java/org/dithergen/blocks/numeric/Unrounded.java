package org.dithergen.blocks.numeric;

import static org.dithergen.hdl.Signal.concat;

import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.NumberFormat;

/**
 * A number on its way from decoding to rounding. A flag is a constant where it cannot be high.
 *
 * @param significand unsigned; only in the form {@link Form#FIXED} may it be two's complement
 */
record Unrounded(Signal sign, Exponent exponent, Signal significand, Form form, Specials specials) {
  /** When a significand's top bit can be 0. */
  enum Form {
    /** Always: the exponent is a constant. */
    FIXED,
    /** Where the exponent's field is 0, which then stands for 1, as in a floating-point code. */
    CODED,
    /** At any exponent, as in a product. */
    LOOSE,
    /** Only for zero, or at the least exponent. */
    NORMALISED
  }

  /**
   * What the number is, if it is not finite.
   *
   * @param infinite high for an infinity, and it may be for a NaN; a constant if there is no
   *     infinity
   * @param invalid high where that flag is due whatever the result is
   */
  record Specials(Signal notFinite, Signal infinite, Signal nan, Signal invalid) {
    /** Of a number that is always finite. */
    static Specials none(Signal invalid) {
      Signal never = invalid.constant(0);
      return new Specials(never, never, never, invalid);
    }

    /** Of a product, given where each factor is 0. */
    Specials times(ModuleBuilder m, String prefix, Signal zero, Specials other, Signal otherZero) {
      Signal meaningless = infinite.and(otherZero).or(other.infinite.and(zero));
      return joined(m, prefix, other, "zero_times_infinity", meaningless);
    }

    /** Of a sum, given where the signs differ. */
    Specials plus(ModuleBuilder m, String prefix, Specials other, Signal opposed) {
      return joined(
          m, prefix, other, "infinities_cancel", infinite.and(other.infinite).and(opposed));
    }

    private Specials joined(
        ModuleBuilder m, String prefix, Specials other, String name, Signal meaningless) {
      Signal given = nan.or(other.nan);
      Signal made = m.wire(prefix + name, meaningless.and(given.not()));
      return new Specials(
          m.wire(prefix + "not_finite", notFinite.or(other.notFinite)),
          m.wire(prefix + "infinite", infinite.or(other.infinite)),
          m.wire(prefix + "nan", given.or(made)),
          m.wire(prefix + "raises_invalid", invalid.or(other.invalid).or(made)));
    }
  }

  /** Takes a code apart. */
  static Unrounded decode(ModuleBuilder m, NumberFormat format, Signal code) {
    return format.either(
        floating -> decode(m, "", floating, code),
        fixed ->
            new Unrounded(
                fixed.isSigned() ? m.wire("sign", code.msb()) : m.constant(1, 0),
                Exponent.fixed(m, fixed.bits() - 1 - fixed.fractionBits()),
                code,
                Form.FIXED,
                Specials.none(m.constant(1, 0))));
  }

  /** The same with a prefix for the wires' names. */
  static Unrounded decode(ModuleBuilder m, String prefix, FloatFormat format, Signal code) {
    Signal sign = m.wire(prefix + "sign", code.msb());
    Signal exponent =
        m.wire(prefix + "exponent", code.slice(format.mantissaBits(), format.exponentBits()));
    Signal mantissa = m.wire(prefix + "mantissa", code.low(format.mantissaBits()));
    Signal never = m.constant(1, 0);
    Signal infinite =
        format.hasInfinity()
            ? m.comment("An infinity or a NaN.").wire(prefix + "not_finite", exponent.all())
            : never;
    Signal nan =
        m.wire(
            prefix + "nan",
            switch (format.specials()) {
              case IEEE -> infinite.and(mantissa.any());
              case TOP_NAN -> exponent.all().and(mantissa.all());
              case SIGN_NAN -> sign.and(concat(exponent, mantissa).eq(0));
              case NONE -> never;
            });
    Signal signalling =
        format.hasInfinity() ? m.wire(prefix + "signalling", nan.and(mantissa.msb().not())) : never;
    return new Unrounded(
        sign,
        new Exponent(exponent, format.bias(), format.leastExponent(), format.greatestExponent()),
        concat(exponent.any(), mantissa),
        Form.CODED,
        new Specials(format.hasInfinity() ? infinite : nan, infinite, nan, signalling));
  }

  Unrounded with(Signal otherSignificand) {
    return new Unrounded(sign, exponent, otherSignificand, form, specials);
  }

  Unrounded withSign(Signal otherSign) {
    return new Unrounded(otherSign, exponent, significand, form, specials);
  }

  Unrounded with(Exponent otherExponent) {
    return new Unrounded(sign, otherExponent, significand, form, specials);
  }

  /** This times 2^places, which costs nothing. */
  Unrounded scaled(int places) {
    return with(exponent.raised(places));
  }

  /** The exponent that the significand is scaled by, for a subnormal number too. */
  Exponent effectiveExponent(ModuleBuilder m) {
    return effectiveExponent(m, "");
  }

  Exponent effectiveExponent(ModuleBuilder m, String prefix) {
    if (form != Form.CODED) {
      return exponent;
    }
    Signal field = exponent.field();
    m.comment("A subnormal number has the exponent of the least normal one.");
    return new Exponent(
        m.wire(
            prefix + "effective_exponent",
            concat(field.high(field.width() - 1), field.bit(0).or(field.eq(0)))),
        exponent.bias(),
        exponent.least(),
        exponent.greatest());
  }

  /**
   * This divided by a power of two, whose code has this bias. The quotient must not be past the
   * greatest exponent.
   */
  Unrounded divided(ModuleBuilder m, Signal scale, int scaleBias, int greatest) {
    int bias = exponent.bias() - scaleBias;
    int least = exponent.least() - scaleBias;
    Shape shape = Exponent.spanning(least + bias, greatest + bias);
    Signal difference =
        exponent
            .wrapped(shape)
            .subtract(scale.extend(Math.max(scale.width(), shape.width())).low(shape.width()));
    Signal field = m.wire("scaled_exponent", shape.isSigned() ? difference.asSigned() : difference);
    return with(new Exponent(field, bias, least, greatest));
  }
}
