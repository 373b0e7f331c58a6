package org.dithergen.catalog.filter;

import static org.dithergen.hdl.Signal.mux;

import java.util.List;
import java.util.stream.IntStream;
import org.dithergen.catalog.contract.ArithmeticProof;
import org.dithergen.catalog.contract.Claim;
import org.dithergen.catalog.stream.StreamClaims;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;
import org.dithergen.signal.PulseFilter;

/**
 * Why a sum on pulses keeps its bound. Ghost registers make it again, a slot a cycle, and add up
 * the exact sum and the total variation beside it. The error so far is summed by parts: but for the
 * latest remainder times the latest sample, it is within half the variation so far.
 */
final class PulseSumProof {
  /** The stages that have a term's size, and its slots. */
  private static final int SIZED = 2;

  private static final int RUNNING = 3;

  private final ArithmeticProof arithmetic = new ArithmeticProof();
  private final ModuleBuilder m = arithmetic.m;
  private final EngineInvariants engine;
  private final MemoryInvariants memories;
  private final PulseFilter design;
  private final int fractionBits;
  private final int length;
  private final int terms;

  /** N·w with only its fraction bits behind the point, over w's code. */
  private final long factor;

  /** High in a sum's second cycle, when the block has drawn, and as a term's slots come next. */
  private final Signal starts;

  private final Signal enters;
  private final Signal weight;

  /** The terms that have entered, the slots that have passed, and those to come with their sign. */
  private final Whole entered;

  private final Whole passed;
  private final Whole left;
  private final Whole remainder;

  /** A register that holds a number less its least value, so that the solver meets no sign bit. */
  private final class Whole {
    private final Register bits;
    private final long least;
    private final Signal value;

    Whole(String name, long least, long most) {
      this.least = least;
      bits = m.register(name, Shape.bitsFor(most - least)).resetTo(-least);
      value = Claim.wide(bits).add(least);
    }

    /**
     * The value plus 1 or -1, in a form whose range the solver sees, so that no product meets a
     * wrap.
     */
    Signal stepped(int by) {
      return Claim.wide(by < 0 ? bits.subtract(1) : bits.add(1)).add(least);
    }

    void next(Signal atStart, Signal otherwise) {
      bits.next(mux(starts, atStart, otherwise).subtract(least).low(bits.width()));
    }

    void next(Signal otherwise) {
      next(otherwise.constant(0), otherwise);
    }
  }

  static void state(EngineInvariants engine) {
    new PulseSumProof(engine).conclude();
  }

  private PulseSumProof(EngineInvariants engine) {
    this.engine = engine;
    memories = new MemoryInvariants(engine);
    design = engine.design;
    fractionBits = design.fractionBits();
    length = design.spec().length();
    terms = design.filter().stencil().terms();
    factor = ((long) length << fractionBits) >> (design.filter().weightBits() - 1);
    starts = arithmetic.take(engine.working.and(engine.moves.eq(1)));
    enters = arithmetic.take(engine.hasTerm(SIZED).and(engine.advance));
    weight = signed(memories.weight(SIZED));
    entered = new Whole("entered", 0, terms);
    passed = new Whole("passed", 0, (long) terms * length);
    left = new Whole("left", -length, length);
    remainder = new Whole("remainder", 0, (1L << fractionBits) - 1);
  }

  private Signal signed(Signal outer) {
    return Claim.wide(arithmetic.take(StreamClaims.code(outer)))
        .subtract(1L << (outer.width() - 1));
  }

  private Signal inner(String path, int width) {
    return Claim.wide(arithmetic.take(engine.inner(path, width)));
  }

  private static Signal size(Signal value) {
    return mux(value.lt(0), value.negate(), value);
  }

  private static Signal within(Signal value, Signal limit) {
    return value.le(limit).and(value.ge(limit.negate()));
  }

  /** Of the block, where a condition of the bench holds. */
  private void assume(Signal where, Signal holds, String message) {
    m.assume(arithmetic.take(where).not().or(holds), message);
  }

  /** Whether the ghost registers are those of the sum that is under way. */
  private Signal follows() {
    return engine.busy.and(engine.working.and(engine.moves.lt(SIZED)).not());
  }

  /** The value with the sign of the slots to come, or 0 if there are none. */
  private Signal inSlot(Signal value) {
    return mux(left.value.lt(0), value.negate(), mux(left.value.gt(0), value, 0));
  }

  private void conclude() {
    // N more than the sum, so that it has no sign.
    Signal total =
        weight
            .multiplyWrapping(factor)
            .add(remainder.value)
            .add((long) length << fractionBits)
            .asUnsigned();
    Signal slots =
        m.wire(
            "slots",
            Claim.wide(total.slice(fractionBits, Shape.bitsFor(2L * length))).subtract(length));
    Signal rest = Claim.wide(total.low(fractionBits));
    Signal drawn = inner("remainder", fractionBits);
    entered.next(entered.value.add(Claim.wide(enters)));
    passed.next(passed.value.add(Claim.wide(left.value.ne(0))));
    left.next(
        mux(
            enters,
            slots,
            mux(left.value.lt(0), left.stepped(1), mux(left.value.gt(0), left.stepped(-1), 0))));
    remainder.next(drawn, mux(enters, rest, remainder.value));
    Signal size = inner("size", Precision.indexBits(length)).add(inner("extra", 1));
    assume(
        engine.hasTerm(SIZED),
        mux(arithmetic.take(engine.flag("below_zero")), size.negate(), size)
            .eq(slots)
            .and(drawn.eq(rest)),
        "a term's slots are N*w and the remainder, rounded down");
    Signal moves = Claim.wide(arithmetic.take(engine.moves));
    assume(
        engine.working.and(follows()),
        entered.value.eq(moves.subtract(SIZED)),
        "each term enters once");
    Signal cycles = Claim.wide(arithmetic.take(engine.cyclesLeft));
    m.assume(
        mux(
            arithmetic.take(engine.hasTerm(RUNNING)),
            mux(
                left.value.eq(0),
                cycles.eq(1),
                size(left.value)
                    .eq(cycles)
                    .and(left.value.lt(0).eq(arithmetic.take(engine.flag("negative"))))),
            left.value.eq(0)),
        "a term runs for its slots");
    m.assume(
        enters.not().or(entered.value.lt(terms).and(within(left.value, slots.constant(1)))),
        "a term enters after the slots of the one before");
    m.assertThat(
        entered
            .value
            .le(terms)
            .and(within(left.value, entered.value.multiplyWrapping(length).subtract(passed.value))),
        "a term has at most N slots");
    IntStream.range(0, design.filter().lanes()).forEach(lane -> lane(lane, slots));
    engine.ghost.proveArithmetic(arithmetic);
    engine.ghost.impliesClaim("term by term");
  }

  private void lane(int lane, Signal slots) {
    int point = design.phaseBits();
    long one = 1L << point;
    long largest = design.filter().largestSum();
    long reach = 1L << (design.countBits() - 1 + point);
    Whole first = new Whole("first_phase", 0, one - 1);
    Whole sample = new Whole("sample", -one, one - 1);
    Whole phase = new Whole("phase", -reach, reach - 1);
    Whole planned = new Whole("planned", -reach, reach - 1);
    Whole exact = new Whole("exact", -largest, largest);
    Whole variation = new Whole("variation", 0, 2 * one * terms);
    Signal next = m.wire("next_sample", signed(memories.sample(lane)));
    Signal change = m.wire("change", next.subtract(sample.value));
    Signal product = m.wire("weight", weight).multiplyWrapping(next);
    Signal drawn = inner(engine.ofLane(lane, "phase"), point);
    first.next(drawn, first.value);
    sample.next(mux(enters, next, sample.value));
    phase.next(drawn, phase.value.add(inSlot(sample.value)));
    Signal ofTerm = slots.multiplyWrapping(next);
    planned.next(mux(enters, planned.value.add(ofTerm), planned.value));
    exact.next(mux(enters, exact.value.add(product), exact.value));
    variation.next(mux(enters, variation.value.add(size(change)), variation.value));
    tie(lane, sample.value, phase.value);

    Signal added = phase.value.subtract(first.value);
    m.assertThat(within(added, passed.value.shiftLeft(point)), "a slot adds at most one pulse");
    m.assertThat(within(product, product.constant(largest / terms)), "a product is at most 1");
    m.assertThat(
        within(exact.value, entered.value.multiplyWrapping(largest / terms)),
        "a term adds at most 1");
    m.assertThat(
        variation.value.le(entered.value.multiplyWrapping(2 * one)),
        "a sample changes by at most 2");
    Signal offCentre =
        m.wire(
            "off_centre",
            remainder.value.shiftLeft(1).subtract(fractionBits == 0 ? 0 : 1L << fractionBits));
    for (Signal step : List.of(change, m.wire("last_sample", sample.value))) {
      m.assertThat(
          within(offCentre.multiplyWrapping(step), size(step).shiftLeft(fractionBits)),
          "a remainder costs at most half a step between samples");
    }
    m.assertThat(within(ofTerm, ofTerm.constant(length * one)), "a term has at most N pulses");
    m.assertThat(
        within(planned.value, entered.value.multiplyWrapping(length * one)),
        "a term adds at most N pulses");
    m.assertThat(
        planned.value.eq(added.add(left.value.multiplyWrapping(sample.value))),
        "each slot of a term adds its sample");
    Signal error =
        planned.value.shiftLeft(fractionBits).subtract(exact.value.multiplyWrapping(factor));
    m.assertThat(
        within(
            error.shiftLeft(1).add(offCentre.multiplyWrapping(sample.value)),
            variation.value.multiplyWrapping(fractionBits == 0 ? 0 : 1L << fractionBits)),
        "the error so far is within half the variation so far");
    if (!design.spec().scheme().isRandom()) {
      m.assume(starts.not().or(drawn.eq(one / 2)), "the phase starts at one half");
      assume(follows(), first.value.eq(one / 2), "the phase has started at one half");
    }
    List<Signal> results = engine.ghost.results();
    Signal result = signed(results.get(results.size() - design.filter().lanes() + lane));
    Signal shows = arithmetic.take(engine.flag("summed"));
    m.assume(
        shows
            .not()
            .or(
                result
                    .eq(phase.value.shiftRight(point))
                    .and(left.value.eq(0))
                    .and(design.spec().scheme().isRandom() ? shows : first.value.eq(one / 2))),
        "the result is the whole part of the phase");
    m.assertThat(
        shows
            .not()
            .or(
                FilterClaims.isNear(
                    design, exact.value, variation.value.add(size(sample.value)), result, shows)),
        "a sum keeps the claim");
  }

  /** Holds a lane's registers to the ghost's sample, and to its phase with all wraps. */
  private void tie(int lane, Signal sample, Signal phase) {
    int width = design.filter().width();
    Signal word = engine.inner("sample_word", width * design.filter().lanes());
    assume(
        engine.hasTerm(RUNNING),
        mux(
            arithmetic.take(engine.flag("slots")),
            left.value.ne(0).and(signed(word.slice(lane * width, width).asSigned()).eq(sample)),
            left.value.eq(0).or(sample.eq(0))),
        "a term has its sample");
    Signal step =
        signed(engine.inner(engine.ofLane(lane, "step"), width).asSigned())
            .add(inner(engine.ofLane(lane, "step_carry"), 1));
    m.assume(starts.not().or(step.eq(0)), "nothing is added before the first slot");
    Signal held =
        inner(engine.ofLane(lane, "count"), design.countBits())
            .add(inner(engine.ofLane(lane, "wraps"), 1))
            .subtract(inner(engine.ofLane(lane, "whole"), 1))
            .shiftLeft(design.phaseBits())
            .add(inner(engine.ofLane(lane, "phase"), design.phaseBits()))
            .add(step);
    assume(
        follows(),
        held.subtract(phase).low(design.countBits() + design.phaseBits()).eq(0),
        "a lane has all that its slots added");
  }
}
