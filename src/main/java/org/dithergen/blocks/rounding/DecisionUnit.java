package org.dithergen.blocks.rounding;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.function.Supplier;
import org.dithergen.blocks.common.ModuloCounter;
import org.dithergen.blocks.common.ScaledFraction;
import org.dithergen.blocks.stream.DeltaDivider;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Decision;
import org.dithergen.spec.Precision;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.StreamSpec;

/**
 * The logic that decides whether a sample rounds up, in every scheme and for every rounding block.
 * It goes into the caller's module, and adds the inputs that its scheme needs.
 */
public final class DecisionUnit {
  private final ModuleBuilder m;
  private final Decision decision;
  private final Signal enable;

  /** High where a sample must not round up; no bits if there is no such sample. */
  private final Signal barred;

  DecisionUnit(ModuleBuilder m, Decision decision, Signal enable) {
    this(m, decision, enable, m.constant(0, 0));
  }

  /** A bar costs no cell here: the gate that brings a carry out of its chain has room for it. */
  public DecisionUnit(ModuleBuilder m, Decision decision, Signal enable, Signal barred) {
    this.barred = barred;
    this.m = m;
    this.decision = decision;
    this.enable = enable;
  }

  /** The registers between a fraction and its decision. */
  public static int depth(Decision decision) {
    return switch (decision.scheme()) {
      case NEAREST, NEAREST_EVEN, TOWARD_ZERO -> 0;
      case STOCHASTIC, SYSTEMATIC, FEEDBACK -> 1;
      case DITHER -> 2;
    };
  }

  /** What a module that rounds so does, for the head of its file. */
  static String description(Decision decision) {
    return switch (decision.scheme()) {
      case NEAREST -> "Rounds to the nearest integer, halves up, and saturates.";
      case NEAREST_EVEN -> "Rounds to the nearest integer, halves to the even one, and saturates.";
      case TOWARD_ZERO -> "Rounds toward zero.";
      case STOCHASTIC ->
          "Rounds up if the fraction plus a fresh uniform word carries, and saturates.";
      case FEEDBACK ->
          "Rounds up if the fraction plus what earlier samples have left over carries, and saturates.";
      case SYSTEMATIC ->
          "Rounds up if the sample's threshold is below its fraction, and saturates."
              + " The thresholds of a block are evenly spaced, from a random offset.";
      case DITHER ->
          "Rounds up if the fraction's dither frame has a 1 at the sample's index, and saturates.\n"
              + "That frame has N slots, of which the first n are 1, where n is near N times the fraction. "
              + "For a fraction up to 1/2, each later slot is 1 with a small chance delta. "
              + "Above 1/2, each of the first n is 0 with chance delta.";
    };
  }

  /**
   * Whether to round up, {@link #depth} enabled cycles later.
   *
   * @param odd the lowest bit that rounding keeps
   * @param negative whether up is toward zero
   */
  public Signal up(Signal fraction, Signal odd, Signal negative) {
    return switch (decision.scheme()) {
      case TOWARD_ZERO -> negative.and(fraction.any());
      case NEAREST -> fraction.width() == 0 ? m.constant(1, 0) : unless(barred, fraction.msb());
      case NEAREST_EVEN -> m.wire("up", unless(barred, CutFraction.halvesToEven(fraction, odd)));
      case STOCHASTIC -> carries(cut(fraction), this::random);
      case FEEDBACK -> carries(cut(fraction), this::position);
      case SYSTEMATIC -> systematic(cut(fraction));
      case DITHER -> dither(cut(fraction));
    };
  }

  /** Holds a value that goes with the fraction until the decision is made. */
  public Signal alongside(String name, Signal value) {
    Signal late = value;
    for (int stage = 1; stage <= depth(decision); stage++) {
      stage(stage);
      late = held(name + stage, late);
    }
    return late;
  }

  private static Signal unless(Signal bar, Signal up) {
    return bar.width() == 0 ? up : up.and(bar.not());
  }

  private CutFraction cut(Signal fraction) {
    return CutFraction.of(m, "", decision, fraction);
  }

  private void stage(int number) {
    m.section(
        number == depth(decision)
            ? "Decide whether to round up"
            : "Work out the sample's index and its fraction's dither frame");
  }

  private Signal held(String name, Signal value) {
    return m.register(name, value.width()).nextWhen(enable, value);
  }

  private Signal random() {
    return m.comment("Uniform bits, fresh for each sample.").input("random", decision.sampleBits());
  }

  private Signal offset() {
    return m.comment("Uniform bits, one word for each block.")
        .input("offset", decision.offsetBits());
  }

  private Signal position() {
    return m.comment("The sample's " + DrawGroupPosition.format(decision))
        .input(DrawGroupPosition.port(decision), DrawGroupPosition.width(decision));
  }

  private Signal carries(CutFraction fraction, Supplier<Signal> word) {
    stage(1);
    return held("up", unless(barred, fraction.plus(m, "trial", word.get()).msb()));
  }

  private Signal systematic(CutFraction fraction) {
    Signal position = position();
    Signal offset = offset();
    stage(1);
    Signal threshold =
        m.wire(
            "threshold",
            switch (decision.order()) {
              case STRIDE -> position.add(offset);
              case SHUFFLED -> position.xor(offset);
            });
    m.comment("Carries where threshold < fraction.");
    return held("up", unless(barred, fraction.plus(m, "margin", threshold.not()).msb()));
  }

  private Signal dither(CutFraction cut) {
    int length = decision.length();
    Signal position = position();
    stage(1);
    Signal offset = ScaledFraction.of(m, "offset", offset(), length).whole();
    Signal index =
        held(
            "index",
            switch (decision.order()) {
              case STRIDE -> ModuloCounter.add(m, "index", position, offset, length).value();
              case SHUFFLED -> position.xor(offset);
            });
    Signal barredLater = held("barred1", barred);
    Signal value = cut.value(m, "cut");
    Signal fraction = value.low(decision.randomBits());
    Signal whole =
        value.width() > fraction.width()
            ? m.comment("Cutting has made the fraction a whole step.")
                .register("whole_step", 1)
                .nextWhen(enable, value.msb())
            : m.constant(1, 0);
    Signal pulse =
        decision.sampleBits() == 0 ? unaryPulse(fraction, index) : ditherPulse(fraction, index);
    return held("up", unless(barredLater, pulse.or(whole)));
  }

  /** Where N times every fraction is whole, the frame has no random slot. */
  private Signal unaryPulse(Signal fraction, Signal index) {
    Signal ones =
        held("ones", ScaledFraction.of(m, "fraction", fraction, decision.length()).whole());
    stage(2);
    return index.lt(ones);
  }

  private Signal ditherPulse(Signal fraction, Signal index) {
    int length = decision.length();
    DeltaDivider.Division frame = DeltaDivider.Division.of(m, "fraction", fraction, length);
    Signal random = random();
    int steps = DeltaDivider.steps(StreamSpec.of(Scheme.DITHER, fraction.width(), length));
    m.comment("n is whole + extra.");
    Signal leading = concat(held("whole", frame.whole()), held("extra", frame.extra()));
    m.comment("High for a fraction above 1/2.");
    Signal high = held("high", frame.high());
    m.comment("How many slots are random.");
    Signal trials = held("trials", frame.lastTrial().extend(index.width() + 1).add(1));
    // The dividend's low bits are zeros, which no low bits of the other side can be below.
    int zeros = frame.dividend().width() - Precision.fractionBits(fraction.width(), length);
    Signal excess = held("excess_held", frame.dividend().high(frame.dividend().width() - zeros));
    m.comment("The low bits of the random word.");
    Signal word = held("word", random.low(steps));
    m.comment(
        "The chance delta has leading zeros, so a random word without them is never below it.");
    Signal small = held("word_is_small", random.high(random.width() - steps).any().not());
    stage(2);
    Signal first =
        m.wire(
            "in_first_n",
            below(
                "index_margin",
                "the index is among the first n",
                concat(index, m.constant(1, 0)),
                leading));
    Signal scaled = m.wire("scaled_word", word.multiply(trials));
    Signal under =
        below(
            "word_margin",
            "word < delta = excess / trials, with no division",
            scaled.high(scaled.width() - zeros),
            excess.extend(scaled.width() - zeros));
    Signal hit = m.wire("hit", small.and(under));
    return mux(high, first.and(hit.not()), first.or(hit));
  }

  /** a &lt; b as a carry, which Yosys maps to fewer cells than it does a comparison. */
  private Signal below(String name, String meaning, Signal a, Signal b) {
    return m.comment("Carries where " + meaning + ".").wire(name, b.addGrowing(a.not())).msb();
  }
}
