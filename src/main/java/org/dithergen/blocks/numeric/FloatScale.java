package org.dithergen.blocks.numeric;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.function.UnaryOperator;
import org.dithergen.blocks.common.Constants;
import org.dithergen.blocks.common.Wording;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Packed;
import org.dithergen.hdl.Pipeline;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.number.ScaleFormat;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.ScaleRule;

/** The scales of NVFP4, which are numbers of E4M3, and so take a true division. */
record FloatScale(ScaleRule rule, FloatFormat to, Window window) implements ScaleLogic {
  private static final FloatFormat SCALE = FloatFormat.E4M3;

  /** A half, and whether there is more. */
  private static final Window OF_SCALE = new Window(2, true, true);

  private static final int LEAST_SCALE = ScaleFormat.E4M3.leastExponent();

  /** What makes the exponent of every scale other than 0 a number from 1 up. */
  private static final int DIVISOR_BIAS = 1 - LEAST_SCALE;

  private static final int DIVISOR_EXPONENT_BITS =
      Shape.bitsFor(SCALE.greatestExponent() + DIVISOR_BIAS);

  private static final Packed.Layout DIVISOR =
      Packed.Layout.of("inverted", Shape.unsigned(SCALE.mantissaBits()))
          .with("exponent", Shape.unsigned(DIVISOR_EXPONENT_BITS))
          .with("is_zero", Shape.unsigned(1));

  private static final String DIVISOR_MEANING =
      "The group's scale, normalised: %s. The field inverted is its mantissa with each bit inverted, and the exponent has a bias of %s."
          .formatted(DIVISOR, DIVISOR_BIAS);

  /** The bits of a quotient that are worked out; a further one says whether it goes on. */
  private int quotientBits() {
    return to.precision() + window.fractionBits() - (window.sticky() ? 1 : 0);
  }

  /** The bits of a significand that can change its group's scale. */
  private int needBits() {
    return Divider.dividendBits(to.precision(), SCALE.precision() + 1);
  }

  /** A quotient with this exponent lies below the window, as every lesser one does. */
  private int unseen() {
    return Math.getExponent(to.step(0)) - window.fractionBits() - 1;
  }

  @Override
  public String describeNeed() {
    return "The sample's exponent and the top of its mantissa, which compare as sizes do. The exponent is all ones if it is not finite.";
  }

  @Override
  public Measured measure(ModuleBuilder m, Pipeline pipeline, Unrounded x) {
    int bits = Divider.dividendBits(SCALE.precision(), quotientBits());
    Unrounded number = coded(m, pipeline, x, Math.max(bits, needBits()));
    m.section("Cut the significand to the bits that can matter");
    Signal significand = number.significand();
    Signal kept =
        bits < significand.width()
            ? m.wire("kept", Window.fit(significand, bits, true))
            : significand;
    Signal top = Window.fit(significand, needBits(), true);
    Signal need = m.wire("size", concat(number.exponent().field(), top.low(top.width() - 1)));
    pipeline.spareCut();
    return new Measured(number.with(kept), need);
  }

  /**
   * A sample with an exponent of 0 for zero, and of all ones if it is not finite. Subnormal samples
   * are normalised only if a scale can bring them into view.
   */
  private Unrounded coded(ModuleBuilder m, Pipeline pipeline, Unrounded x, int keptBits) {
    Exponent own = x.exponent();
    boolean topIsSpecial = own.greatest() + own.bias() + 2 == 1 << own.field().width();
    if (x.form() == Unrounded.Form.CODED && topIsSpecial && own.least() <= unseen() + LEAST_SCALE) {
      return new Unrounded(
          x.sign(),
          new Exponent(own.field(), own.bias(), own.least() - 1, own.greatest()),
          m.wire("significand", x.significand()),
          Unrounded.Form.NORMALISED,
          x.specials());
    }
    int bias = x.significand().width() - own.least();
    Unrounded number = new Shifter(m, pipeline).normalise(x, bias, keptBits);
    Signal field =
        number.exponent().wrapped(Shape.unsigned(Shape.bitsFor(own.greatest() + bias + 1L)));
    Signal coded =
        m.wire(
            "coded_exponent",
            mux(number.significand().msb(), field, 0)
                .or(x.specials().notFinite().repeat(field.width())));
    return number.with(new Exponent(coded, bias, -bias, own.greatest()));
  }

  @Override
  public Chosen choose(ModuleBuilder m, Signal greatest, Unrounded like, Signal enable) {
    Module chooser = chooser(like.exponent());
    Instance unit =
        m.instance(ScaledStream.CHOOSER, chooser)
            .connect(ScaledStream.GREATEST, greatest)
            .connect(Pipeline.ENABLE, enable);
    return new Chosen(
        unit.output("scale"), unit.output(ScaledStream.DIVISOR), chooser.stages().latency());
  }

  private Module chooser(Exponent like) {
    ModuleBuilder m = new ModuleBuilder("choose");
    Pipeline pipeline = m.pipeline();
    m.comment("The greatest in the group. " + describeNeed());
    Signal greatest = m.input(ScaledStream.GREATEST, like.field().width() + needBits() - 1);
    Signal field = m.wire("exponent", greatest.high(like.field().width()));
    Signal special = m.wire("not_finite", field.all());
    Unrounded size =
        new Unrounded(
            m.constant(1, 0),
            new Exponent(field, like.bias(), like.least(), like.greatest()),
            m.wire("significand", concat(field.any(), greatest.low(needBits() - 1))),
            Unrounded.Form.NORMALISED,
            Unrounded.Specials.none(m.constant(1, 0)));
    long largest = (long) (to.largest() / to.step(to.largest()));
    Unrounded share =
        Divider.by(m, pipeline, largest)
            .divide(
                size,
                Exponent.fixed(m, to.greatestExponent()),
                UnaryOperator.identity(),
                SCALE.precision() + 1);
    Signal code = rounded(m, Aligned.toFloat(m, pipeline, share, SCALE, OF_SCALE), special);
    pipeline.cut();
    m.comment("The scale's code, without its sign.").output("scale", code);
    Signal divisor = normalised(m, code);
    m.comment(DIVISOR_MEANING).output(ScaledStream.DIVISOR, divisor);
    return m.describe(
            "Divides a group's greatest size by the largest element, and rounds that %s to %s.\nThe outputs come %s later."
                .formatted(
                    rule == ScaleRule.NO_CLIP ? "up" : "to nearest-even",
                    SCALE,
                    Wording.count(pipeline.end(), "enabled cycle")))
        .build();
  }

  private Signal rounded(ModuleBuilder m, Aligned share, Signal special) {
    m.section("Round the scale");
    Signal floor = share.floor();
    Signal fraction = share.fraction();
    Signal up =
        m.wire(
            "up",
            rule == ScaleRule.NO_CLIP
                ? fraction.any()
                : fraction.msb().and(fraction.bit(0).or(floor.bit(0))));
    Signal atTop = Comparisons.atLeast(m, "at_top", floor, SCALE.largestCode());
    Signal full = m.wire("full", share.beyond().or(atTop).or(special));
    Signal largest =
        Constants.named(m, "largest_scale", "NaN is the next code.", floor, SCALE.largestCode());
    Signal top = largest.or(special.extend(floor.width()));
    return m.wire("code", mux(full, top, floor.add(up.extend(floor.width()))));
  }

  private static Signal normalised(ModuleBuilder m, Signal code) {
    m.section("Normalise it");
    Signal field = code.high(SCALE.exponentBits());
    Signal mantissa = code.low(SCALE.mantissaBits());
    Signal shifted = mantissa.constant(0);
    Signal exponent = m.constant(DIVISOR_EXPONENT_BITS, 1);
    for (int lead = 1; lead < mantissa.width(); lead++) {
      shifted = mux(mantissa.bit(lead), mantissa.shiftLeft(mantissa.width() - lead), shifted);
      Signal own =
          Constants.named(
              m,
              "exponent_of_bit" + lead,
              "For a subnormal scale that starts there.",
              exponent,
              1L + lead);
      exponent = mux(mantissa.bit(lead), own, exponent);
    }
    Signal normal = m.wire("normal", field.any());
    return Packed.of("inverted", m.wire("mantissa_inverted", mux(normal, mantissa, shifted).not()))
        .with(
            "exponent",
            m.wire(
                "scale_exponent",
                mux(
                    normal,
                    new Exponent(
                            field, SCALE.bias(), SCALE.leastExponent(), SCALE.greatestExponent())
                        .rebiased(m, "divisor_rebias", DIVISOR_BIAS, exponent.shape()),
                    exponent)))
        .with("is_zero", m.wire("is_zero", code.eq(0)))
        .bits();
  }

  @Override
  public Unrounded divide(ModuleBuilder m, Pipeline pipeline, Unrounded sample) {
    m.comment(DIVISOR_MEANING);
    Packed divisor = DIVISOR.unpack(m, "divisor", m.input(ScaledStream.DIVISOR, DIVISOR.width()));
    return Divider.by(m, pipeline, divisor.get("inverted"))
        .divide(
            sample,
            new Exponent(
                divisor.get("exponent"), DIVISOR_BIAS, LEAST_SCALE, SCALE.greatestExponent()),
            // Above the elements' top binade, a quotient overflows whatever its digits are.
            exponent ->
                exponent.confined(m, unseen(), to.greatestExponent() + 1, divisor.get("is_zero")),
            quotientBits());
  }
}
