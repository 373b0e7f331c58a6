package org.dithergen.blocks;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.List;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Format;
import org.dithergen.spec.Precision;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.StreamSpec;

/**
 * The modules that turn a loaded operand into one pulse a slot. They follow a {@link FrameTimer},
 * which several can share, and their pulse means something only while it is active.
 */
final class Datapaths {
  private Datapaths() {}

  private static Signal held(ModuleBuilder m, String name, Signal load, Signal value) {
    return m.register(name, value.shape()).nextWhen(load, value);
  }

  /** High in the first whole + extra slots, where whole is below N. */
  private static Signal leadingRun(ModuleBuilder m, Signal load, Signal whole, Signal extra) {
    m.comment("Counts up from NOT whole, and so overflows in slot number whole.");
    Register tally = m.register("tally", whole.width());
    Signal one = m.constant(1, 1);
    m.comment(
        "tally + 1. With load in the adder too, a bit's sum and its load share one 4-input LUT.");
    Signal sum =
        m.wire("sum", concat(tally, one).addGrowing(concat(load.repeat(tally.width()), one)));
    tally.next(mux(load, whole.not(), sum.slice(1, tally.width())));
    Signal before = m.wire("before_edge", sum.msb().not());
    Register early = m.register("early", 1);
    early.next(load.or(early.and(before)));
    return early.and(before.or(extra));
  }

  /** Ports: load, x, and for the systematic scheme offset. */
  static Module roundedUnary(StreamSpec spec) {
    boolean random = spec.scheme() == Scheme.SYSTEMATIC;
    ModuleBuilder m =
        new ModuleBuilder("unary")
            .describe(
                "A unary frame: N*x ones come first, rounded "
                    + (random
                        ? "up if the fraction plus a uniform offset reaches 1."
                        : "to the nearest count."));
    Signal load = m.input("load", 1);
    Scaled scaled = Scaled.of(m, "x", m.input("x", spec.width()), spec.length());
    Signal fraction = scaled.fraction();
    Signal extra = m.constant(1, 0);
    if (fraction.width() > 0) {
      Signal up = random ? fraction.addGrowing(m.input("offset", fraction.width())) : fraction;
      extra = held(m, "round_up", load, up.msb());
    }
    m.output("pulse", leadingRun(m, load, scaled.whole(), extra));
    return m.build();
  }

  /** Ports: load, count. */
  static Module countedUnary(int length) {
    ModuleBuilder m = new ModuleBuilder("unary").describe("A unary frame: count ones come first.");
    Signal load = m.input("load", 1);
    Signal count = m.input("count", Shape.bitsFor(length));
    Signal full = m.wire("full", count.eq(length));
    Signal whole = mux(full, count.constant(length - 1L), count).low(Precision.indexBits(length));
    m.output("pulse", leadingRun(m, load, whole, held(m, "full_held", load, full)));
    return m.build();
  }

  /** Ports: load, random, and the outputs of {@link DeltaDivider}. */
  static Module ditherUnary(StreamSpec spec) {
    ModuleBuilder m =
        new ModuleBuilder("dither")
            .describe(
                "A dither frame. For x <= 1/2 the first n slots are 1, and each other is 1 with"
                    + " chance delta. For x > 1/2 each of the first n is 0 with chance delta, and"
                    + " the others are 0.");
    Signal load = m.input("load", 1);
    Signal whole = m.input("whole", Precision.indexBits(spec.length()));
    Signal extra = held(m, "extra_held", load, m.input("extra", 1));
    Signal high = held(m, "high_held", load, m.input("high", 1));
    Signal delta = held(m, "delta_held", load, m.input("delta", DeltaDivider.steps(spec)));
    Signal random = m.input("random", Precision.deltaBits(spec.width(), spec.length()));
    Signal first = m.wire("in_first_n", leadingRun(m, load, whole, extra));
    Signal chance = m.wire("hit", hit(m, delta, random));
    m.output("pulse", mux(high, first.and(chance.not()), first.or(chance)));
    return m.build();
  }

  /** The carry out of delta + random, where delta's leading zeros need no adder. */
  static Signal hit(ModuleBuilder m, Signal delta, Signal random) {
    m.comment("This carries out of the random word with chance delta.");
    Signal trial = m.wire("trial", delta.addGrowing(random.low(delta.width())));
    return random.high(random.width() - delta.width()).all().and(trial.msb());
  }

  /** Ports: load, x, random. */
  static Module bernoulli(int width) {
    ModuleBuilder m =
        new ModuleBuilder("bernoulli")
            .describe("Independent pulses: x plus a fresh uniform word carries with chance x.");
    Signal load = m.input("load", 1);
    Signal chance = held(m, "chance", load, m.input("x", width));
    m.output("pulse", m.wire("trial", chance.addGrowing(m.input("random", width))).msb());
    return m.build();
  }

  /** Ports: load, x, start_phase, and if paced, advance. */
  static Module accumulator(int width, boolean paced) {
    ModuleBuilder m =
        new ModuleBuilder("spread")
            .describe(
                "A spread frame: pulses whenever a phase accumulator wraps, which spaces the ones"
                    + " as evenly as slots allow.");
    Signal load = m.input("load", 1);
    Signal step = held(m, "step", load, m.input("x", width));
    Register phase = m.register("phase", width);
    Signal sum = m.wire("sum", phase.addGrowing(step));
    phase.nextWhen(moves(m, load, paced), mux(load, m.input("start_phase", width), sum.low(width)));
    m.output("pulse", sum.msb());
    return m.build();
  }

  /** Ports: load, count, start_phase, and if paced, advance. */
  static Module spreader(int length, boolean paced) {
    ModuleBuilder m =
        new ModuleBuilder("spreader")
            .describe(
                "The spreading-permutation counter: an accumulator modulo "
                    + length
                    + " that adds count, and so wraps in exactly that many slots, evenly spaced.");
    int bits = Precision.indexBits(length);
    Signal load = m.input("load", 1);
    Signal step = held(m, "step", load, m.input("count", Shape.bitsFor(length)));
    Register phase = m.register("phase", bits);
    Signal pulse;
    Signal wrapped;
    if (Integer.bitCount(length) == 1) {
      Signal sum = m.wire("sum", phase.addGrowing(step.low(bits)));
      pulse = sum.msb().or(step.msb());
      wrapped = sum.low(bits);
    } else {
      Signal sum = m.wire("sum", phase.addGrowing(step));
      pulse = m.wire("wraps", sum.ge(length));
      wrapped = mux(pulse, sum.low(bits).subtract(length), sum.low(bits));
    }
    phase.nextWhen(moves(m, load, paced), mux(load, m.input("start_phase", bits), wrapped));
    m.output("pulse", pulse);
    return m.build();
  }

  private static Signal moves(ModuleBuilder m, Signal load, boolean paced) {
    return paced ? load.or(m.input("advance", 1)) : m.constant(1, 1);
  }

  /** Ports: load, slot, x, shift. */
  static Module sobol(StreamSpec spec, Format dimension) {
    int number = dimension == Format.UNARY ? 1 : 2;
    ModuleBuilder m =
        new ModuleBuilder("sobol" + number)
            .describe(
                "Pulses where x plus the digitally shifted point of Sobol dimension "
                    + number
                    + " carries.");
    Signal load = m.input("load", 1);
    Signal slot = m.input("slot", Precision.indexBits(spec.length()));
    Signal x = m.input("x", spec.width());
    Signal shift = m.input("shift", spec.width());
    int moving = Math.min(spec.width(), slot.width());
    List<Signal> point = new ArrayList<>(List.of(slot.low(0)));
    for (int digit = 0; digit < moving; digit++) {
      Signal sum = slot.bit(digit);
      // The second dimension's generator matrix is Pascal's triangle modulo 2.
      for (int k = digit + 1; number == 2 && k < slot.width(); k++) {
        sum = (k & digit) == digit ? sum.xor(slot.bit(k)) : sum;
      }
      point.add(sum);
    }
    int still = spec.width() - moving;
    Signal carry = m.constant(1, 0);
    if (still > 0) {
      m.comment("The low bits of the point are the same in every slot, so they are added once.");
      carry = held(m, "low_carry", load, x.low(still).addGrowing(shift.low(still)).msb());
    }
    Signal shifted =
        m.wire("point", concat(point).xor(held(m, "shift_held", load, shift.high(moving))));
    Signal chance = held(m, "x_held", load, x.high(moving));
    m.output(
        "pulse",
        m.wire("trial", concat(chance, carry).addGrowing(concat(shifted, carry.constant(1))))
            .msb());
    return m.build();
  }
}
