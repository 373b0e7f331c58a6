package org.dithergen.blocks.floating;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import org.dithergen.blocks.common.Constants;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.MxSpec;

/**
 * The two modules that a lane of an MX maker has before it rounds: one for before the block's scale
 * is known, and one for after.
 *
 * <p>A sample's <i>level</i> is the code of the scale that would put it in the elements' top
 * binade.
 */
public final class MxLane {
  /** The registers between a stored sample and its aligned form. */
  public static final int SCALING_DEPTH = 1 + Denormaliser.DEPTH;

  /** Two's complement, since a small sample's level lies below every scale. */
  private static final int LEVEL_BITS = MxSpec.SCALE_BITS + 1;

  private static final int SHORTFALL_BITS = LEVEL_BITS + 1;

  /** The stages from a normalised sample to the scale that it asks for. */
  private static final int ASKING_DEPTH = 2;

  private final MxSpec spec;
  private final FloatFormat from;
  private final FloatFormat to;
  private final Window window;
  private final int significandBits;
  private final Module measure;
  private final Module scale;

  /** A sample as it is stored, and the least scale that the rule allows it. */
  public record Measured(Signal word, Signal asked) {}

  public MxLane(MxSpec spec) {
    this.spec = spec;
    from = spec.elements().from();
    to = spec.elements().to();
    window = Window.of(to, spec.plan().decision());
    significandBits = Math.min(window.width(), 1 + from.mantissaBits());
    measure = measureModule();
    scale = scaleModule();
  }

  /** The registers between a sample and what is measured of it. */
  public int measuringDepth() {
    return Normalised.depth(from.mantissaBits()) + ASKING_DEPTH;
  }

  public Measured measure(ModuleBuilder m, String name, Signal enable, Signal x) {
    Instance unit = m.instance(name, measure).connect("x", x).connect("enable", enable);
    return new Measured(unit.output("word"), unit.output("asked"));
  }

  /** What every lane needs to know of a scale, for a register: the level of exponent 1. */
  public Signal reference(ModuleBuilder m, Signal blockScale) {
    Signal wide = blockScale.extend(SHORTFALL_BITS);
    return wide.subtract(
        Constants.named(
            m,
            "binades_above",
            "The binades that an element has above its first normal one.",
            wide,
            to.greatestExponent() + to.bias() - 1L));
  }

  public Aligned scale(
      ModuleBuilder m, String name, Signal enable, Signal word, Signal reference, Signal invalid) {
    return Aligned.from(
        m.instance(name, scale)
            .connect("enable", enable)
            .connect("word", word)
            .connect("reference_level", reference)
            .connect("invalid", invalid),
        scale);
  }

  private String wordFormat() {
    return "The sample's sign, its level in %s bits of two's complement, and %s bits of its normalised significand."
        .formatted(LEVEL_BITS, significandBits);
  }

  private Module measureModule() {
    ModuleBuilder m =
        new ModuleBuilder("measure")
            .describe(
                "Normalises a sample, and finds the scale that it asks for. Its level is the code of the scale that would put it in the top binade of %s. The outputs come %s enabled cycles later."
                    .formatted(to, measuringDepth()));
    FloatFields x = FloatFields.input(m, from);
    Stages stages = new Stages(m, measuringDepth());
    Signal wide = x.effectiveExponent().extend(LEVEL_BITS);
    Signal offset =
        Constants.named(
            m,
            "level_offset",
            "From an exponent to a level, modulo 2^" + LEVEL_BITS + ".",
            wide,
            Math.floorMod(
                MxSpec.SCALE_BIAS - from.bias() - to.greatestExponent(), 1 << LEVEL_BITS));
    Normalised number =
        Normalised.of(m, stages, x.significand(), wide.add(offset), from.mantissaBits(), false);

    stages.next("Cut the significand to the bits that can matter");
    Signal level = stages.hold("level", number.exponent());
    Signal significand =
        stages.hold("significand", window.fit(m, number.significand()).high(significandBits));
    Signal wanted =
        switch (spec.rule()) {
          case OCP -> level;
          case NO_CLIP -> {
            Signal clips =
                new Thresholds(m, "mantissa", number.significand().low(from.mantissaBits()))
                    .atLeast(firstClipped());
            m.comment(
                "The mantissa is above the largest element's, so the next scale up is needed.");
            yield level.add(stages.hold("would_clip", clips).extend(LEVEL_BITS));
          }
        };
    Signal special = stages.alongside("special", x.isSpecial());

    stages.next("The scale that the sample asks for");
    Signal code = m.wire("wanted", wanted).low(MxSpec.SCALE_BITS);
    Signal least =
        m.comment("Zero, or too small for any scale.")
            .wire("asks_least", significand.msb().not().or(wanted.msb()));
    Signal asked =
        stages.hold(
            "asked", mux(least, code.constant(0), code).or(special.any().repeat(code.width())));
    Signal word =
        concat(
            stages.alongside("sign", x.sign()),
            stages.hold("level", level),
            stages.hold("significand", significand));
    m.comment(wordFormat()).output("word", word);
    m.comment("The code of the least scale that suits the sample; all ones if it is not finite.")
        .output("asked", asked);
    return m.build();
  }

  /** The least mantissa of a sample that lies above the largest element's. */
  private long firstClipped() {
    long largest = to.largestCode() % (1L << to.mantissaBits());
    return (largest << from.mantissaBits() >> to.mantissaBits()) + 1;
  }

  private Module scaleModule() {
    ModuleBuilder m =
        new ModuleBuilder("apply_scale")
            .describe(
                "Divides a sample by its block's scale, and lays it out as %s. The outputs come %s enabled cycles later."
                    .formatted(to, SCALING_DEPTH));
    Signal word = m.comment(wordFormat()).input("word", 1 + LEVEL_BITS + significandBits);
    Signal reference =
        m.comment("The level at which an element's exponent is 1. Two's complement.")
            .input("reference_level", SHORTFALL_BITS);
    Signal invalid =
        m.comment("High if the block's scale is NaN, which makes every element 0.")
            .input("invalid", 1);
    Stages stages = new Stages(m, SCALING_DEPTH);

    stages.next("Compare the sample with the scale");
    Signal level =
        m.wire("level", word.slice(significandBits, LEVEL_BITS))
            .asSigned()
            .extend(SHORTFALL_BITS)
            .asUnsigned();
    m.comment("By how much the element's exponent falls short of 1. Two's complement.");
    Signal shortfall = stages.hold("shortfall", reference.subtract(level));
    Signal stored = word.low(significandBits);
    Signal significand = stages.hold("significand", mux(invalid, stored.constant(0), stored));
    Signal low = shortfall.low(to.exponentBits());
    Thresholds range = new Thresholds(m, "shortfall", shortfall.low(LEVEL_BITS));
    Signal magnitude =
        new Denormaliser(m, stages, window)
            .place(
                significand,
                low.constant(1).subtract(low),
                shortfall::low,
                places -> shortfall.msb().not().and(range.atLeast(places)),
                (1 << LEVEL_BITS) - 1);
    Aligned.inRange(stages.alongside("sign", word.msb().and(invalid.not())), magnitude)
        .export(m, window);
    return m.build();
  }
}
