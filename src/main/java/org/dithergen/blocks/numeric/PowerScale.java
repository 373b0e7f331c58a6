package org.dithergen.blocks.numeric;

import static org.dithergen.hdl.Signal.mux;

import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Pipeline;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.number.ScaleFormat;
import org.dithergen.spec.NumberFormat;
import org.dithergen.spec.ScaleRule;

/**
 * The scales of MX, which are powers of two. A sample's <i>level</i> is the code of the scale that
 * would put it in the elements' top binade.
 */
record PowerScale(ScaleRule rule, NumberFormat to, Window window) implements ScaleLogic {
  private int topBinade() {
    return Math.getExponent(to.largest());
  }

  @Override
  public String describeNeed() {
    return "The code of the least scale that suits the sample; all ones if it is not finite.";
  }

  @Override
  public Measured measure(ModuleBuilder m, Pipeline pipeline, Unrounded x) {
    int bits = to.precision() + window.fractionBits();
    Unrounded number =
        new Shifter(m, pipeline)
            .normalise(x, ScaleFormat.BIAS - topBinade(), window.seenBits(to.precision()));
    m.section("Cut the significand to the bits that can matter");
    Signal significand =
        bits < number.significand().width()
            ? m.wire("kept", window.fit(number.significand(), to.precision()))
            : number.significand();
    Signal clips = clips(m, number);
    pipeline.cut();
    m.section("The scale that the sample asks for");
    Signal asked = asked(m, number.exponent(), significand.msb(), clips, x.specials().notFinite());
    pipeline.cut();
    return new Measured(number.with(significand), asked);
  }

  /**
   * Whether the rule wants the next scale up, since the significand is above the largest element's.
   */
  private Signal clips(ModuleBuilder m, Unrounded number) {
    if (rule != ScaleRule.NO_CLIP) {
      return m.constant(1, 0);
    }
    Signal significand = number.significand();
    Signal mantissa =
        m.wire(
            "top_mantissa",
            Window.fit(significand.low(significand.width() - 1), to.precision(), true));
    long largest = (long) Math.scalb(to.largest(), to.precision() - 1 - topBinade());
    m.comment("The mantissa is above the largest element's, so the next scale up is needed.");
    Signal clips =
        Comparisons.atLeast(m, "would_clip", mantissa, 2 * largest % (1L << to.precision()) + 1);
    int top = ScaleFormat.E8M0.nan() - 1 - number.exponent().bias();
    return number.exponent().greatest() < top
        ? clips
        : m.comment("Above the top scale there is only NaN.")
            .wire("takes_next", clips.and(number.exponent().below(m, "below_top", top)));
  }

  private Signal asked(
      ModuleBuilder m, Exponent level, Signal nonzero, Signal clips, Signal special) {
    int bits = ScaleFormat.E8M0.bits();
    Shape signed = Shape.signed(bits + 1);
    Signal wanted = m.wire("wanted", level.wrapped(signed).add(clips.extend(signed.width())));
    Signal least =
        m.comment("Zero, or too small for any scale.")
            .wire("asks_least", nonzero.not().or(wanted.msb()));
    return m.wire("least_scale", mux(least, 0, wanted.low(bits)).or(special.repeat(bits)));
  }

  @Override
  public Chosen choose(ModuleBuilder m, Signal greatest, Unrounded like, Signal enable) {
    return new Chosen(greatest, greatest, 0);
  }

  @Override
  public Unrounded divide(ModuleBuilder m, Pipeline pipeline, Unrounded sample) {
    Signal scale =
        m.comment("The code of its group's scale.")
            .input(ScaledStream.DIVISOR, ScaleFormat.E8M0.bits());
    Unrounded quotient = sample.divided(m, scale, ScaleFormat.BIAS, topBinade());
    pipeline.cut();
    return quotient;
  }
}
