package org.dithergen.blocks.rounding;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import org.dithergen.blocks.common.Constants;
import org.dithergen.blocks.common.ModuloCounter;
import org.dithergen.blocks.common.ScaledFraction;
import org.dithergen.blocks.common.Wording;
import org.dithergen.blocks.stream.DeltaDivider;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Precision;
import org.dithergen.spec.RounderSpec;
import org.dithergen.spec.Rounding;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.StreamSpec;

/** The module that rounds one sample a cycle, given its place in its block and its random bits. */
public final class RoundingUnit {
  private final RounderSpec spec;
  private final ModuleBuilder m = new ModuleBuilder("round");
  private final Signal x;
  private final Signal enable;
  private final Signal fraction;

  /** A sample, and what decides which way it goes. Those that the scheme lacks have no bits. */
  public record Inputs(Signal x, Signal position, Signal offset, Signal random) {}

  private RoundingUnit(RounderSpec spec) {
    this.spec = spec;
    m.comment("The sample. " + sampleFormat(spec, "x"));
    x = m.input("x", new Shape(spec.width(), spec.signed()));
    enable = m.comment("Moves the pipeline on.").input("enable", Math.min(1, depth(spec)));
    fraction = m.wire("fraction", x.low(spec.fractionBits()));
  }

  /** The registers between a sample and its result. */
  public static int depth(RounderSpec spec) {
    return switch (effective(spec)) {
      case NEAREST -> 0;
      case STOCHASTIC, SYSTEMATIC -> 1;
      case DITHER -> 2;
    };
  }

  /** With no fraction there is nothing to round. */
  static Rounding effective(RounderSpec spec) {
    return spec.fractionBits() == 0 ? Rounding.NEAREST : spec.scheme();
  }

  /** How a port carries a sample, for its comment. */
  public static String sampleFormat(RounderSpec spec, String port) {
    return (spec.signed() ? "Two's complement: " : "Unsigned: ")
        + port
        + " / 2^"
        + spec.fractionBits()
        + ".";
  }

  /** How a port carries a result, for its comment. */
  public static String resultFormat(RounderSpec spec) {
    long smallest = spec.signed() ? -largest(spec) - 1 : 0;
    return (spec.signed() ? "Two's complement, " : "Unsigned, ")
        + smallest
        + ".."
        + largest(spec)
        + ".";
  }

  private static long largest(RounderSpec spec) {
    return (1L << (spec.bits() - (spec.signed() ? 1 : 0))) - 1;
  }

  /** Places a unit, and returns its result, which comes {@link #depth} enabled cycles later. */
  public static Signal place(
      ModuleBuilder m, String name, RounderSpec spec, Signal enable, Inputs inputs) {
    Instance unit = m.instance(name, new RoundingUnit(spec).module()).connect("x", inputs.x);
    if (depth(spec) > 0) {
      unit.connect("enable", enable);
    }
    return unit.connect("position", inputs.position)
        .connect("offset", inputs.offset)
        .connect("random", inputs.random)
        .output("rounded");
  }

  private Module module() {
    Signal up =
        switch (effective(spec)) {
          case NEAREST -> nearest();
          case STOCHASTIC -> stochastic();
          case SYSTEMATIC -> systematic();
          case DITHER -> dither();
        };
    Signal floor = x.high(spec.bits());
    for (int stage = 1; stage <= depth(spec); stage++) {
      stage(stage);
      floor = held("floor" + stage, floor);
    }
    m.section(depth(spec) == 0 ? "" : "Round up, unless that would overflow");
    Signal full =
        m.wire("saturates", floor.eq(Constants.named(m, "largest", "", floor, largest(spec))));
    Signal rounded = floor.add(up.and(full.not()).extend(floor.width()));
    String delay =
        depth(spec) == 0 ? "" : ", " + Wording.count(depth(spec), "enabled cycle") + " later";
    m.comment("The result" + delay + ".\n" + resultFormat(spec));
    m.output("rounded", spec.signed() ? rounded.asSigned() : rounded);
    return m.build();
  }

  private void stage(int number) {
    m.section(
        number == depth(spec)
            ? "Decide whether to round up"
            : "Work out the sample's index and its fraction's dither frame");
  }

  private Signal held(String name, Signal value) {
    return m.register(name, value.width()).nextWhen(enable, value);
  }

  private Signal random() {
    return m.comment("Uniform bits, fresh for each sample.").input("random", spec.sampleBits());
  }

  private Signal offset() {
    return m.comment("Uniform bits, one word for each block.").input("offset", spec.offsetBits());
  }

  private Signal nearest() {
    m.describe("Rounds to the nearest integer, halves up, and saturates.");
    return fraction.width() == 0 ? m.constant(1, 0) : fraction.msb();
  }

  private Signal stochastic() {
    m.describe("Rounds up if the fraction plus a fresh uniform word carries, and saturates.");
    stage(1);
    return held("up", m.wire("trial", fraction.addGrowing(random())).msb());
  }

  private Signal systematic() {
    m.describe(
        "Rounds up if the sample's threshold is below its fraction, and saturates."
            + " The thresholds of a block are evenly spaced, from a random offset.");
    m.comment("The sample's " + BlockPosition.format(spec));
    Signal position = m.input("position", fraction.width());
    Signal offset = offset();
    stage(1);
    Signal threshold = m.wire("threshold", position.add(offset));
    return held("up", below("margin", "threshold < fraction", threshold, fraction));
  }

  private Signal dither() {
    m.describe(
        "Rounds up if the fraction's dither frame has a 1 at the sample's index, and saturates.\n"
            + "That frame has N slots, of which the first n are 1, where n is near N times the fraction. "
            + "For a fraction up to 1/2, each later slot is 1 with a small chance delta. "
            + "Above 1/2, each of the first n is 0 with chance delta.");
    int length = spec.length();
    Signal position =
        m.comment("The sample's " + BlockPosition.format(spec))
            .input("position", Precision.indexBits(length));
    stage(1);
    Signal offset = ScaledFraction.of(m, "offset", offset(), length).whole();
    Signal index = held("index", ModuloCounter.add(m, "index", position, offset, length).value());
    if (spec.sampleBits() == 0) {
      Signal ones = held("ones", ScaledFraction.of(m, "fraction", fraction, length).whole());
      stage(2);
      return held("up", index.lt(ones));
    }
    DeltaDivider.Division frame = DeltaDivider.Division.of(m, "fraction", fraction, length);
    Signal random = random();
    int steps = DeltaDivider.steps(StreamSpec.of(Scheme.DITHER, fraction.width(), length));
    m.comment("n is whole + extra.");
    Signal leading = concat(held("whole", frame.whole()), held("extra", frame.extra()));
    m.comment("High for a fraction above 1/2.");
    Signal high = held("high", frame.high());
    m.comment("How many slots are random.");
    Signal trials = held("trials", frame.lastTrial().extend(position.width() + 1).add(1));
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
    return held("up", mux(high, first.and(hit.not()), first.or(hit)));
  }

  /** a &lt; b as a carry, which Yosys maps to fewer cells than it does a comparison. */
  private Signal below(String name, String meaning, Signal a, Signal b) {
    return m.comment("Carries where " + meaning + ".").wire(name, b.addGrowing(a.not())).msb();
  }
}
