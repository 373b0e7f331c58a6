package org.dithergen.blocks.rounding;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import org.dithergen.blocks.common.AdderTrees;
import org.dithergen.blocks.common.ModuloCounter;
import org.dithergen.blocks.common.ScaledFraction;
import org.dithergen.blocks.stream.DitherSetup;
import org.dithergen.blocks.stream.Encoders;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Pipeline;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;
import org.dithergen.rounding.Decision;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.StreamSpec;

/**
 * The logic that decides whether a sample rounds up, in every scheme and for every rounding block.
 * It goes into the caller's module, and adds the inputs that its scheme needs.
 */
public final class DecisionUnit {
  /** The wire from which a dither frame with random slots is worked out. */
  public static final String FRAMED = "framed_fraction";

  private final ModuleBuilder m;
  private final Pipeline pipeline;
  private final Decision decision;
  private final DecisionInputs inputs;

  /** Adds the inputs that the scheme needs, in the pipeline's present stage. */
  public DecisionUnit(ModuleBuilder m, Pipeline pipeline, Decision decision) {
    this.m = m;
    this.pipeline = pipeline;
    this.decision = decision;
    inputs =
        new DecisionInputs(
            m.comment("The sample's " + DrawGroupPosition.format(decision))
                .input(DrawGroupPosition.port(decision), DrawGroupPosition.width(decision)),
            m.comment("Uniform bits, one word for each draw group.")
                .input("offset", DrawGroupPosition.offsetWidth(decision)),
            m.comment("Uniform bits, fresh for each sample.")
                .input("random", decision.sampleBits()));
  }

  /** What a module that rounds so does, for the head of its file. */
  public static String description(Decision decision) {
    if (decision.fractionBits() == 0) {
      return "No sample has a fraction to round.";
    }
    return switch (decision.scheme()) {
      case NEAREST -> "Rounds up if the fraction is at least a half.";
      case NEAREST_EVEN ->
          "Rounds up if the fraction is more than a half, or a half of an odd number.";
      case TOWARD_ZERO -> "Rounds toward zero.";
      case STOCHASTIC -> "Rounds up if the fraction plus a fresh uniform word carries.";
      case FEEDBACK ->
          "Rounds up if the fraction plus what earlier samples have left over carries.";
      case SYSTEMATIC ->
          "Rounds up if the sample's threshold is below its fraction."
              + " The thresholds of a draw group are evenly spaced, from a random offset.";
      case DITHER ->
          "Rounds up if the fraction's dither frame has a 1 at the sample's index.\n"
              + "That frame has N slots, of which the first n are 1, where n is near N times the fraction. "
              + "For a fraction up to 1/2, each later slot is 1 with a small chance delta. "
              + "Above 1/2, each of the first n is 0 with chance delta.";
    };
  }

  /**
   * Whether to round up. The pipeline may have moved on by then.
   *
   * @param odd the lowest bit that rounding keeps
   * @param negative whether up is toward zero
   */
  public Signal up(Signal fraction, Signal odd, Signal negative) {
    return switch (decision.scheme()) {
      case TOWARD_ZERO -> negative.and(fraction.any());
      case NEAREST -> fraction.high(Math.min(1, fraction.width())).any();
      case NEAREST_EVEN -> CutFraction.halvesToEven(fraction, odd);
      case STOCHASTIC -> carries("trial", cut(fraction), inputs.random());
      case FEEDBACK -> carries("trial", cut(fraction), inputs.position());
      case SYSTEMATIC -> systematic(cut(fraction));
      case DITHER -> dither(cut(fraction));
    };
  }

  private CutFraction cut(Signal fraction) {
    return CutFraction.of(m, "", decision, fraction);
  }

  private Signal carries(String name, CutFraction fraction, Signal word) {
    pipeline.spareCut();
    return fraction.plus(m, name, word).msb();
  }

  private Signal systematic(CutFraction fraction) {
    Signal threshold =
        switch (decision.order()) {
          case STRIDE -> inputs.position().add(inputs.offset());
          case SHUFFLED, NESTED -> inputs.position().xor(inputs.offset());
        };
    m.comment("Inverted, so that a sum with the fraction carries where threshold < fraction.");
    return carries("margin", fraction, m.wire("threshold_inverted", threshold.not()));
  }

  private Signal dither(CutFraction cut) {
    int length = decision.length();
    Signal offset = ScaledFraction.of(m, "offset", inputs.offset(), length).whole();
    Signal value = cut.value(m, "cut");
    Signal whole =
        value.width() > decision.randomBits()
            ? m.comment("Cutting has made the fraction a whole step.")
                .wire("whole_step", value.msb())
            : m.constant(1, 0);
    Signal fraction =
        m.wire(
            decision.sampleBits() == 0 ? "cut_fraction" : FRAMED, value.low(decision.randomBits()));
    Signal shift = m.wire("index_offset", offset);
    pipeline.spareCut();
    Signal index =
        m.wire(
            "index",
            switch (decision.order()) {
              case STRIDE ->
                  ModuloCounter.add(m, "index", inputs.position(), shift, length).value();
              case SHUFFLED, NESTED -> inputs.position().xor(shift);
            });
    return (decision.sampleBits() == 0 ? unaryPulse(fraction, index) : ditherPulse(fraction, index))
        .or(whole);
  }

  /** Where N times every fraction is whole, the frame has no random slot. */
  private Signal unaryPulse(Signal fraction, Signal index) {
    Signal ones =
        m.wire("ones", ScaledFraction.of(m, "fraction", fraction, decision.length()).whole());
    pipeline.cut();
    return index.lt(ones);
  }

  private Signal ditherPulse(Signal fraction, Signal index) {
    int length = decision.length();
    m.section("Work out the fraction's dither frame");
    DitherSetup frame = DitherSetup.of(m, "fraction", fraction, length, pipeline::spareCut);
    int steps = Encoders.dividerSteps(StreamSpec.of(Scheme.DITHER, fraction.width(), length));
    Signal leading =
        m.comment("n is the whole part, plus the lowest bit here.")
            .wire("leading", concat(frame.whole(), frame.extra()));
    // The dividend's low bits are zeros, which no low bits of the other side can be below.
    int zeros = frame.dividend().width() - Precision.fractionBits(fraction.width(), length);
    Signal word =
        m.comment("The low bits of the random word.").wire("low_word", inputs.random().low(steps));
    m.comment(
        "The chance delta has leading zeros, so a random word without them is never below it.");
    Signal small =
        m.wire("word_is_small", inputs.random().high(decision.sampleBits() - steps).eq(0));
    pipeline.cut();

    m.section("Look up the frame's slot at the index");
    Signal first =
        m.wire(
            "in_first_n",
            below(
                "index_margin",
                "the index is among the first n",
                concat(index, m.constant(1, 0)),
                leading));
    Signal scaled =
        AdderTrees.timesOneMore(
            m, "word_times_trials", word, frame.lastTrial(), pipeline::spareCut);
    int width = Math.max(scaled.width(), frame.dividend().width());
    Signal under =
        m.wire(
            "below_delta",
            below(
                "word_margin",
                "word < delta = excess / trials, with no division",
                scaled.extend(width).high(width - zeros),
                frame.excess().extend(width - zeros)));
    Signal hit = m.wire("hit", small.and(under));
    return mux(frame.high(), first.and(hit.not()), first.or(hit));
  }

  /** a &lt; b as a carry, which Yosys maps to fewer cells than it does a comparison. */
  private Signal below(String name, String meaning, Signal a, Signal b) {
    return m.comment("Carries where " + meaning + ".").wire(name, b.addGrowing(a.not())).msb();
  }
}
