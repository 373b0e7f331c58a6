package org.dithergen.blocks.numeric;

import static org.dithergen.hdl.Signal.mux;

import java.util.Comparator;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.dithergen.blocks.common.Wording;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Packed;
import org.dithergen.hdl.Pipeline;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.number.Scaling;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.FloatFormat;

/**
 * The two modules of a lane whose samples share a scale: one for before the scale is known, and one
 * for after.
 *
 * <p>A sample's <i>level</i> is the code of the scale that would put it in the elements' top
 * binade.
 */
final class ScaledLane {
  final Module measure;
  final RoundingLane round;

  private final Scaling scaling;
  private final FloatFormat to;

  /** The exponent that a stored level stands for; its signal is of another module. */
  private final Exponent level;

  private final Packed.Layout stored;

  /** With so many registers in each module, if any numbers are given. */
  private ScaledLane(Conversion conversion, OptionalInt before, OptionalInt after) {

    scaling = conversion.scaling().orElseThrow();
    to = (FloatFormat) conversion.to().format();
    ModuleBuilder m = new ModuleBuilder("measure");
    Pipeline pipeline = m.pipeline();
    before.ifPresent(pipeline::stages);
    m.comment("The sample. " + Ports.layout(conversion.from(), "x"));
    Unrounded x =
        Unrounded.decode(m, conversion.from(), m.input("x", Ports.shape(conversion.from())));
    Window window = RoundingLane.window(conversion);
    int bits = to.precision() + window.fractionBits();
    Unrounded number =
        new Shifter(m, pipeline)
            .normalise(
                x,
                scaling.format().bias() - to.greatestExponent(),
                Integer.MIN_VALUE / 2,
                bits + (window.sticky() ? 0 : 1));
    level = number.exponent();

    m.section("Cut the significand to the bits that can matter");
    Signal significand =
        bits < number.significand().width()
            ? m.wire("kept", window.fit(number.significand(), to.precision()))
            : number.significand();
    Signal clips = clips(m, number.significand());
    pipeline.cut();

    m.section("The scale that the sample asks for");
    Signal asked = asked(m, significand.msb(), clips, x.specials().notFinite());
    pipeline.cut();

    Packed word =
        Packed.of("significand", significand).with("level", level.field()).with("sign", x.sign());
    stored = word.layout();
    m.comment("The normalised sample: " + stored + ".").output("word", word.bits());
    m.comment("The code of the least scale that suits the sample; all ones if it is not finite.")
        .output("asked", asked);
    measure =
        m.describe(
                "Normalises a sample, and finds the scale that it asks for. Its level is the code of the scale that would put it in the top binade of %s.\nThe outputs come %s later."
                    .formatted(to, Wording.count(pipeline.end(), "enabled cycle")))
            .build();
    round =
        new RoundingLane(
            conversion,
            "Divides a sample by its group's scale, and turns it into %s.".formatted(to),
            after,
            this::scaled);
  }

  /**
   * Shares the stages that were asked for between the two modules, so that the slowest is as quick
   * as can be.
   */
  static ScaledLane of(Conversion conversion) {
    if (conversion.stages().isEmpty()) {
      return new ScaledLane(conversion, OptionalInt.empty(), OptionalInt.empty());
    }
    int both = conversion.stages().getAsInt() - 1;
    return IntStream.rangeClosed(0, both)
        .mapToObj(
            before ->
                new ScaledLane(conversion, OptionalInt.of(before), OptionalInt.of(both - before)))
        .min(
            Comparator.comparingDouble(
                lane -> Math.max(lane.measure.stages().slowest(), lane.round.stages().slowest())))
        .orElseThrow();
  }

  /**
   * Whether the rule wants the next scale up, since the significand is above the largest element's.
   */
  private Signal clips(ModuleBuilder m, Signal significand) {
    return switch (scaling.rule()) {
      case OCP -> m.constant(1, 0);
      case NO_CLIP -> {
        Signal mantissa =
            m.wire(
                "top_mantissa",
                Window.fit(significand.low(significand.width() - 1), to.precision(), true));
        m.comment("The mantissa is above the largest element's, so the next scale up is needed.");
        yield Comparisons.atLeast(
            m, "would_clip", mantissa, 2 * (to.largestCode() % (1L << to.mantissaBits())) + 1);
      }
    };
  }

  private Signal asked(ModuleBuilder m, Signal nonzero, Signal clips, Signal special) {
    int bits = scaling.format().bits();
    Shape signed = Shape.signed(bits + 1);
    Signal wanted = m.wire("wanted", level.wrapped(signed).add(clips.extend(signed.width())));
    Signal least =
        m.comment("Zero, or too small for any scale.")
            .wire("asks_least", nonzero.not().or(wanted.msb()));
    return m.wire("least_scale", mux(least, 0, wanted.low(bits)).or(special.repeat(bits)));
  }

  private Unrounded scaled(ModuleBuilder m, Pipeline pipeline) {
    Packed word =
        stored.unpack(
            m,
            "word",
            m.comment("The normalised sample: " + stored + ".").input("word", stored.width()));
    Signal scale =
        m.comment("The code of its group's scale.").input("scale", scaling.format().bits());
    Signal lost =
        m.comment("High if that scale is NaN, which makes every element 0.")
            .input("scale_is_nan", 1);
    m.section("Divide by the scale");
    Unrounded sample =
        new Unrounded(
            m.wire("sign", word.get("sign").and(lost.not())),
            new Exponent(word.get("level"), level.bias(), level.least(), level.greatest()),
            m.wire("significand", mux(lost, 0, word.get("significand"))),
            Unrounded.Form.NORMALISED,
            Unrounded.Specials.none(lost));
    Unrounded quotient = sample.divided(m, scale, scaling.format().bias(), to.greatestExponent());
    pipeline.cut();
    return quotient;
  }
}
