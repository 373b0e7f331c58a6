package org.dithergen.blocks.stream;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.function.Function;
import org.dithergen.blocks.common.Constants;
import org.dithergen.blocks.common.LengthPort;
import org.dithergen.blocks.common.ScaledFraction;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;
import org.dithergen.spec.Slots;
import org.dithergen.spec.StreamSpec;

/** The modules that make frames whose ones come first. */
public final class UnaryFrames {
  private UnaryFrames() {}

  /** High in the first slots + extra slots, where slots is below N. */
  private static Signal leadingRun(FrameMaker frame, Signal slots, Signal extra) {
    ModuleBuilder m = frame.m;
    int within = frame.slots.leastLog2();
    Signal whole = slots.high(slots.width() - within);
    Signal rest = extra;
    if (within > 0) {
      Signal all =
          Constants.named(
              m,
              "all_slots",
              "",
              m.constant(frame.slots.perCycle(), 0),
              (1L << frame.slots.perCycle()) - 1);
      Signal beyond = m.wire("beyond", all.shiftLeft(frame.held("last_slots", slots.low(within))));
      rest =
          m.comment("The run's slots in the cycle of its edge.")
              .wire("rest", mux(extra, beyond.shiftLeft(1), beyond).not());
    }
    m.comment("Loaded with the run's length inverted, so that it overflows as the run ends.");
    Register tally = m.register("tally", whole.width());
    Signal one = m.constant(1, 1);
    m.comment(
        "Adds 1. With load in the adder too, a bit's sum and its load share one 4-input LUT.");
    Signal sum =
        m.wire("sum", concat(tally, one).addGrowing(concat(frame.load.repeat(tally.width()), one)));
    tally.when(frame.load, whole.not()).otherwise(sum.slice(1, tally.width()));
    Signal before = m.wire("before_edge", sum.msb().not());
    m.comment("High through the run, and in the slot after it.");
    Register early = m.register("early", 1);
    early.next(frame.load.or(early.and(before)));
    return early.repeat(rest.width()).and(before.repeat(rest.width()).or(rest));
  }

  /** Ports: load, x, and if it rounds at random, offset. */
  static Module rounded(StreamSpec spec, Slots slots, boolean atRandom) {
    FrameMaker frame =
        new FrameMaker(
            "unary",
            "A unary frame: N*x ones come first, rounded "
                + (atRandom
                    ? "up if the fraction plus a uniform offset reaches 1."
                    : "to the nearest count."),
            slots);
    ModuleBuilder m = frame.m;
    ScaledFraction scaled =
        ScaledFraction.of(
            m, "x", frame.operand(spec.width()), slots, LengthPort.passedOn(m, slots));
    m.comment("N*x, split at the point.");
    Signal whole = m.wire("whole", scaled.whole());
    Signal fraction = m.wire("fraction", scaled.fraction());
    Signal extra = m.constant(1, 0);
    if (fraction.width() > 0) {
      Signal up = fraction;
      if (atRandom) {
        Signal offset =
            m.comment("Uniform, one for each frame. Unsigned: offset / 2^" + fraction.width() + ".")
                .input("offset", fraction.width());
        up = m.wire("offset_fraction", fraction.addGrowing(offset));
      }
      m.comment("High if the frame has one more 1 than the whole part.");
      extra = frame.held("round_up", up.msb());
    }
    return frame.finish(leadingRun(frame, whole, extra));
  }

  /** Ports: load, count. */
  public static Module counted(int length) {
    FrameMaker frame = new FrameMaker("unary", "A unary frame: count ones come first.");
    ModuleBuilder m = frame.m;
    Signal count = frame.count(length);
    Signal full = m.wire("full", count.eq(Constants.named(m, "length", "", count, length)));
    Signal low = count.low(Precision.indexBits(length));
    Signal most =
        Constants.named(
            m, "longest_run", "A full frame is this run and the slot after it.", low, length - 1L);
    return frame.finish(
        leadingRun(frame, m.wire("run", mux(full, most, low)), frame.held("full_held", full)));
  }

  /** Ports: load, random, and the outputs of {@link DeltaDivider}. */
  static Module dither(StreamSpec spec, Slots slots) {
    FrameMaker frame =
        new FrameMaker(
            "dither",
            "A dither frame. For x <= 1/2 the first n slots are 1, and each other is 1 with chance delta."
                + " For x > 1/2 each of the first n is 0 with chance delta, and the others are 0.",
            slots);
    ModuleBuilder m = frame.m;
    Function<DeltaDivider.Output, Signal> input =
        part -> m.comment(part.comment(spec, slots)).input(part.port(), part.width(spec, slots));
    Signal whole = input.apply(DeltaDivider.Output.WHOLE);
    Signal extra = frame.held("extra_held", input.apply(DeltaDivider.Output.EXTRA));
    Signal high = frame.held("high_held", input.apply(DeltaDivider.Output.HIGH));
    Signal delta = frame.held("delta_held", input.apply(DeltaDivider.Output.DELTA));
    Signal words = frame.perSlot(Precision.deltaBits(spec.width(), slots));
    Signal run = m.wire("in_first_n", leadingRun(frame, whole, extra));
    return frame.finish(
        frame.eachSlot(
            slot -> {
              Signal random = frame.at(words, slot);
              Signal trial =
                  m.wire(frame.name("trial", slot), delta.addGrowing(random.low(delta.width())));
              if (slot == 0) {
                m.comment(
                    "The carry out of delta + random, which has the chance delta. Leading zeros need no adder.");
              }
              Signal hit =
                  m.wire(
                      frame.name("hit", slot),
                      random.high(random.width() - delta.width()).all().and(trial.msb()));
              Signal first = run.bit(slot);
              return m.wire(
                  frame.name("sent", slot), mux(high, first.and(hit.not()), first.or(hit)));
            }));
  }
}
