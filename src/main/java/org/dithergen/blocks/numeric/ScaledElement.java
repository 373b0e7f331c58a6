package org.dithergen.blocks.numeric;

import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Pipeline;
import org.dithergen.hdl.Signal;
import org.dithergen.number.ScaleFormat;
import org.dithergen.spec.FloatFormat;

/** An element times its scale, exactly. */
final class ScaledElement {
  private ScaledElement() {}

  /** The product is normalised. */
  static Unrounded of(
      ModuleBuilder m, Pipeline pipeline, Unrounded element, ScaleFormat format, Signal scale) {
    return switch (format) {
      case E8M0 -> byPowerOfTwo(m, pipeline, element, scale);
      case E4M3 -> byFloat(m, pipeline, element, scale);
    };
  }

  private static Unrounded byPowerOfTwo(
      ModuleBuilder m, Pipeline pipeline, Unrounded element, Signal scale) {
    Signal nan = m.wire("scale_is_nan", scale.all());
    Unrounded number = normalised(m, pipeline, element);
    m.section("Multiply by the scale");
    Exponent exponent = number.exponent().plus(m, "exponent_sum", Exponent.ofScale(scale));
    Unrounded product =
        new Unrounded(
            number.sign(), exponent, number.significand(), number.form(), orNan(m, number, nan));
    pipeline.cut();
    return product;
  }

  /** {@link Term#times} gives the same results, but on iCE40 at two thirds of the clock rate. */
  private static Unrounded byFloat(
      ModuleBuilder m, Pipeline pipeline, Unrounded element, Signal scale) {
    m.section("Multiply by the scale");
    Unrounded factor = Unrounded.decode(m, "scale_", FloatFormat.E4M3, scale);
    Exponent exponent =
        element.effectiveExponent(m).plus(m, "exponent_sum", factor.effectiveExponent(m, "scale_"));
    int bits = element.significand().width() + factor.significand().width();
    Unrounded product =
        new Unrounded(
            m.wire("product_sign", element.sign().xor(factor.sign())),
            exponent,
            m.wire(
                "product",
                m.wire("element_significand", element.significand().extend(bits))
                    .multiplyWrapping(
                        m.wire("scale_significand", factor.significand().extend(bits)))),
            Unrounded.Form.LOOSE,
            orNan(m, element, factor.specials().nan()));
    // Two significands below 2 have a product below 4.
    return normalised(m, pipeline, product.scaled(1));
  }

  private static Unrounded normalised(ModuleBuilder m, Pipeline pipeline, Unrounded x) {
    return new Shifter(m, pipeline).normalise(x, x.exponent().bias(), x.significand().width());
  }

  private static Unrounded.Specials orNan(ModuleBuilder m, Unrounded element, Signal nan) {
    Unrounded.Specials own = element.specials();
    return new Unrounded.Specials(
        m.wire("product_not_finite", own.notFinite().or(nan)),
        own.infinite(),
        m.wire("product_is_nan", own.nan().or(nan)),
        own.invalid());
  }
}
