package org.dithergen.blocks.filter;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.List;
import org.dithergen.blocks.common.Constants;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;
import org.dithergen.signal.PulseFilter;
import org.dithergen.spec.Slots;

/**
 * Turns each weight into a unary frame that ends with its last one. The signals are those of the
 * cycle in which the term's samples show.
 *
 * @param running high in every cycle of a term
 * @param slots how many of the cycle's slots add the sample
 * @param negative whether they subtract it instead
 * @param ends high in a sum's last cycle
 */
record WeightFrames(
    Signal running, Signal slots, Signal negative, Signal ends, List<Signal> samples) {
  /** The cycles from the one in which a sum begins to its first slot. */
  static int lead(Slots slots) {
    return slots.lengthPort() ? 4 : 3;
  }

  /** Given the fraction with which the running sum of N·w starts. */
  static WeightFrames place(SerialEngine engine, PulseFilter design, Signal offset) {
    ModuleBuilder m = engine.ports.m;
    Signal advance = engine.advance;
    m.section("How many slots a term has: N*w and the remainder so far, rounded down");
    int point = design.filter().weightBits() - 1;
    Signal scaled = timesLength(m, engine.weight, design.spec().length());
    TermMarks term = engine.term;
    if (design.slots().lengthPort()) {
      scaled =
          m.register("shortened", scaled.shape())
              .nextWhen(advance, scaled.shiftRight(engine.halvings));
      term = term.later(m, "shortened", advance);
    }
    Signal whole = m.wire("whole", scaled.high(scaled.width() - point));
    Register remainder = m.register("remainder", offset.width());
    Signal sum =
        m.wire(
            "remainder_sum",
            remainder.addGrowing(scaled.slice(point - offset.width(), offset.width())));
    remainder
        .when(engine.begins, offset)
        .when(advance.and(term.valid()), sum.low(offset.width()))
        .otherwiseHold();
    Signal sign = whole.msb();
    int bits = whole.width() - 1;
    m.comment("The term has size + extra slots, which is |whole + the remainder's carry|.");
    Signal size =
        m.register("size", bits).nextWhen(advance, whole.low(bits).xor(sign.repeat(bits)));
    Signal extra = m.register("extra", 1).nextWhen(advance, sum.msb().xor(sign));
    Signal below = m.register("below_zero", 1).nextWhen(advance, sign);
    return run(engine, design.slots(), term.later(m, "sized", advance), size, extra, below);
  }

  /** N·w, with as many bits behind the point as w has. */
  private static Signal timesLength(ModuleBuilder m, Signal weight, int length) {
    int twos = Integer.numberOfTrailingZeros(length);
    Signal wide = weight.extend(weight.width() + Precision.indexBits(length) - twos);
    Signal odd =
        length >> twos == 1
            ? wide
            : m.wire(
                "odd_multiple",
                wide.multiplyWrapping(
                    Constants.named(
                        m,
                        "odd_factor",
                        "What is left of N without its twos.",
                        wide,
                        length >> twos)));
    return m.wire("scaled_weight", concat(odd, m.constant(twos, 0)).asSigned());
  }

  private static WeightFrames run(
      SerialEngine engine, Slots slots, TermMarks term, Signal size, Signal extra, Signal below) {
    ModuleBuilder m = engine.ports.m;
    m.section("Hold each term for its slots, and for a cycle if it has none");
    int low = slots.leastLog2();
    Signal cycles = m.wire("full_cycles", size.high(size.width() - low));
    Signal rest = m.wire("rest", size.low(low).extend(low + 1).add(extra.extend(low + 1)));
    Signal partial = m.wire("has_rest", size.low(low).any().or(extra));
    Register ends = m.register("term_ends", 1).resetTo(1);
    engine.advance.drive(ends);
    Register left = m.register("cycles_left", cycles.width());
    left.when(ends, cycles).otherwise(left.subtract(Math.min(1, left.width())));
    Signal restHeld = m.register("rest_follows", 1).nextWhen(ends, partial);
    m.comment("The next term takes one cycle.");
    Signal few =
        m.wire(
            "one_cycle",
            mux(partial, cycles.any(), cycles.high(Math.max(0, cycles.width() - 1)).any()).not());
    Signal count = left.extend(Math.max(2, left.width()));
    Signal two = m.wire("two_left", mux(restHeld, count.eq(1), count.eq(2)));
    Signal endsNext = m.wire("ends_next", mux(ends, term.valid().not().or(few), two));
    ends.next(endsNext);

    SampleRing.Read read = engine.ring.read(term, ends);
    Signal all = Constants.named(m, "pulses", "The slots of a cycle.", rest, slots.perCycle());
    Signal closing =
        m.wire("closing", mux(read.count(), mux(partial, rest, mux(cycles.any(), all, 0)), 0));
    Register now =
        m.comment("Those of this cycle that add the sample.").register("slots", low + 1).resetTo(0);
    if (low == 0) {
      now.nextWhen(ends, closing);
    } else {
      Signal closingHeld = m.register("closing_held", low + 1).nextWhen(ends, closing);
      now.when(endsNext, mux(ends, closing, closingHeld))
          .when(ends, mux(read.count(), all, 0))
          .otherwiseHold();
    }
    Signal running = m.register("running", 1).resetTo(0).nextWhen(ends, term.valid());
    Signal negative = m.register("negative", 1).resetTo(0).nextWhen(ends, term.valid().and(below));
    Signal last =
        m.register("last_term", 1).resetTo(0).nextWhen(ends, term.valid().and(term.sumEnds()));
    return new WeightFrames(
        running, now, negative, m.wire("last_slot", last.and(ends)), read.samples());
  }
}
