package org.dithergen.blocks.numeric;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Pipeline;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.FixedFormat;
import org.dithergen.spec.FloatFormat;

/**
 * A number laid out as the result's format has it, and not yet rounded.
 *
 * @param floor the code below it, which may be out of range; in floating point, that of its
 *     magnitude
 * @param fraction the bits of its {@link Window}
 * @param beyond high for an infinity, and for a number too large for the floor's bits
 */
record Aligned(Signal floor, Signal fraction, Signal beyond) {
  /**
   * With equal exponents this is wiring. Otherwise small numbers shift right, or subnormal ones
   * left; none needs both.
   */
  static Aligned toFloat(
      ModuleBuilder m, Pipeline pipeline, Unrounded x, FloatFormat to, Window window) {
    Shifter shifter = new Shifter(m, pipeline);
    boolean left =
        x.form() == Unrounded.Form.FIXED
            || (x.form() == Unrounded.Form.CODED && x.exponent().least() > to.leastExponent());
    Unrounded number =
        left
            ? shifter.normalise(x, to.bias(), to.leastExponent(), window.seenBits(to.precision()))
            : x;
    m.section("Lay it out as the result's format has it");
    Signal beyond = beyond(m, number, to.greatestExponent());
    Signal exponent = number.exponent().rebiased(m, to.bias(), Shape.unsigned(to.exponentBits()));
    boolean right = number.exponent().least() < to.leastExponent();
    Signal normal = right ? m.wire("normal_exponent", exponent) : exponent;
    Signal significand =
        right
            ? shifter.toExponent(number, to.leastExponent(), to.precision(), window)
            : window.fit(number.significand(), to.precision());
    Signal field =
        right || number.form() == Unrounded.Form.NORMALISED
            ? mux(significand.msb(), normal, 0)
            : normal;
    m.comment(
        "The result's exponent and mantissa, rounded toward zero."
            + (right || left ? " With no hidden bit, it is subnormal." : ""));
    Aligned aligned =
        new Aligned(
            m.wire(
                "floor",
                concat(field, significand.slice(window.fractionBits(), to.mantissaBits()))),
            fraction(m, significand, window),
            beyond);
    if (right) {
      pipeline.cut();
    }
    return aligned;
  }

  /** For a fixed-point number this is wiring. Any other is shifted, and then given its sign. */
  static Aligned toFixed(
      ModuleBuilder m, Pipeline pipeline, Unrounded x, FixedFormat to, Window window) {
    if (x.form() == Unrounded.Form.FIXED) {
      return split(m, x.significand(), window, m.constant(1, 0));
    }
    int top = Math.min(x.exponent().greatest(), to.bits() - 1 - to.fractionBits());
    Signal beyond = beyond(m, x, top);
    Signal size = new Shifter(m, pipeline).toExponent(x, top, top + 1 + to.fractionBits(), window);
    pipeline.cut();
    m.section("Give it its sign");
    Signal wide = size.extend(size.width() + 1);
    m.comment("In one adder: sign ? -size : size.");
    Signal value =
        m.wire(
            "value",
            wide.xor(x.sign().repeat(wide.width())).add(x.sign().extend(wide.width())).asSigned());
    Aligned aligned = split(m, value, window, beyond);
    pipeline.cut();
    return aligned;
  }

  private static Aligned split(ModuleBuilder m, Signal value, Window window, Signal beyond) {
    Signal floor = value.high(value.width() - window.fractionBits());
    return new Aligned(
        m.wire("floor", value.shape().isSigned() ? floor.asSigned() : floor),
        fraction(m, value, window),
        beyond);
  }

  private static Signal fraction(ModuleBuilder m, Signal value, Window window) {
    m.comment(
        "What lies below the result's last bit."
            + (window.sticky() ? " The lowest is the OR of all from there down." : ""));
    return m.wire("fraction", value.low(window.fractionBits()));
  }

  private static Signal beyond(ModuleBuilder m, Unrounded x, int greatest) {
    if (x.exponent().greatest() <= greatest) {
      return x.specials().infinite();
    }
    Signal large = x.exponent().atLeast(m, "too_large", greatest + 1);
    // Normalising leaves zero with any exponent.
    return x.form() == Unrounded.Form.NORMALISED
        ? m.wire("beyond", large.and(x.significand().msb()).or(x.specials().infinite()))
        : large;
  }
}
