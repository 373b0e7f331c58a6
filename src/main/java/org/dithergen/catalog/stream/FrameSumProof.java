package org.dithergen.catalog.stream;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.dithergen.blocks.common.ScaledFraction;
import org.dithergen.catalog.contract.ArithmeticProof;
import org.dithergen.catalog.contract.Claim;
import org.dithergen.catalog.contract.Ghost;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.StreamSpec;

/**
 * Why a frame has about as many ones as it should. Ghost registers make the frame again, and the
 * ones so far are asserted to be a formula in the slot's number.
 */
final class FrameSumProof {
  final ArithmeticProof arithmetic = new ArithmeticProof();
  private final ModuleBuilder m = arithmetic.m;
  private final Ghost ghost;
  private final StreamSpec spec;
  private final int fractionBits;
  private final Signal starts;
  private final Register running;
  private final Register slot;
  private final Signal last;
  private final Register ones;
  private final List<Kept> operands;

  /**
   * A frame's pulse in this slot, and a formula for its ones in the slots before.
   *
   * @param ones a {@link Claim#wide} number
   */
  record Pulses(Signal pulse, Signal ones) {}

  /**
   * A unary frame, with the length of its run of ones.
   *
   * @param excess that length less N·x, in units of 2^-W
   */
  record Run(Signal length, Signal excess, Pulses pulses) {}

  /** A value as an operation starts, and through its frame. */
  record Kept(Signal now, Signal held) {
    Kept map(UnaryOperator<Signal> change) {
      return new Kept(change.apply(now), change.apply(held));
    }
  }

  /** The last frame that has ended, if one has since the reset. */
  final class Ended {
    private final Signal exists = m.register("has_ended", 1).resetTo(0).nextWhen(last, last);
    private final List<Signal> of = operands.stream().map(operand -> atEnd(operand.held)).toList();
    private final Signal count;

    private Ended(Signal total) {
      count = atEnd(total);
    }

    private Signal atEnd(Signal value) {
      return m.register("ended", value.shape()).nextWhen(last, value);
    }

    void assumeShown(Signal where, Signal shown) {
      m.assume(
          where.not().or(exists.and(shown.eq(count)).and(count.le(spec.length()))),
          "the block has the last frame's ones");
    }
  }

  FrameSumProof(Ghost ghost, StreamSpec spec, Signal active, Signal timerSlot) {
    this.ghost = ghost;
    this.spec = spec;
    fractionBits = Precision.fractionBits(spec.width(), spec.length());
    starts = arithmetic.take(ghost.starts());
    running = m.register("running", 1).resetTo(0);
    slot = m.register("slot", countBits(spec));
    ones = m.register("ones", countBits(spec));
    last = running.and(slot.eq(spec.length() - 1L));
    running.next(starts.or(running.and(last.not())));
    slot.next(mux(starts, slot.constant(0), slot.add(1)));
    m.assume(running.eq(arithmetic.take(active)), "the timer runs from a start to the last slot");
    assume(slot.eq(arithmetic.take(timerSlot)), "the timer counts the slots");
    assume(slot.lt(spec.length()), "a frame has N slots");
    operands = ghost.operands().stream().map(arithmetic::take).map(this::keep).toList();
  }

  /** Enough for a count of slots or cycles of one operation. */
  static int countBits(StreamSpec spec) {
    return Shape.bitsFor(spec.length() + 8L) + 1;
  }

  private Kept keep(Signal now) {
    return new Kept(now, m.register("kept", now.shape()).nextWhen(starts, now));
  }

  private Signal inner(String path, int width) {
    return arithmetic.take(ghost.inner(path, width));
  }

  /** The random bits at an input of the block's parts. */
  Kept drawn(String path, int width) {
    return keep(inner(path, width));
  }

  /** Of the block, while a frame runs. */
  private void assume(Signal condition, String message) {
    m.assume(running.not().or(condition), message);
  }

  private void deduce(Signal condition, String message) {
    m.assertThat(running.not().or(condition), message);
  }

  private Kept code(int operand) {
    return operands.get(operand).map(StreamClaims::code);
  }

  /** What is added to the fraction of N·x before it is dropped. */
  Kept offset(String encoder) {
    if (spec.scheme().isRandom()) {
      return drawn(encoder + ".offset", fractionBits);
    }
    Signal half = m.constant(fractionBits, (1L << fractionBits) / 2);
    return new Kept(half, half);
  }

  /** The unary frame that an instance makes of an operand. */
  Run unary(String encoder, int operand, Kept offset) {
    Kept x = code(operand);
    ScaledFraction scaled = ScaledFraction.of(m, encoder, x.now, spec.length());
    Signal up = scaled.fraction().addGrowing(offset.now).msb();
    Signal length = keep(count(scaled.whole()).add(count(up))).held;
    Signal pulse = slot.lt(length);

    Signal whole = count(inner(encoder + ".tally", scaled.whole().width()).not()).add(slot);
    Signal extra = count(inner(encoder + ".round_up", Math.min(1, fractionBits)));
    assume(
        mux(
            inner(encoder + ".early", 1),
            whole.lt(spec.length()).and(whole.add(extra).eq(length)),
            pulse.not()),
        encoder + " holds what is left of its run");
    Signal excess =
        Claim.wide(length)
            .shiftLeft(spec.width())
            .subtract(times(Claim.wide(x.held), spec.length()));
    Signal rest = Claim.wide(offset.held).shiftLeft(spec.width() - fractionBits).subtract(excess);
    deduce(
        rest.ge(0)
            .and(rest.le((1L << spec.width()) - (1L << (spec.width() - fractionBits))))
            .and(length.le(spec.length())),
        encoder + "'s run is N*x, rounded");
    return new Run(length, excess, new Pulses(pulse, Claim.wide(mux(pulse, slot, length))));
  }

  private static Signal times(Signal value, long factor) {
    return value.multiplyWrapping(value.constant(factor));
  }

  private Signal count(Signal value) {
    return value.extend(countBits(spec));
  }

  /** A spread frame, and how many of its ones lie within a run. */
  record Spread(Pulses all, Signal withinRun) {}

  /** The spread frame that an instance makes of an operand. */
  Spread spread(String encoder, int operand, Optional<Run> beside) {
    int width = spec.width();
    Kept step = code(operand);
    Kept first = spec.scheme().isRandom() ? drawn(encoder + ".start_phase", width) : step;
    Register phase = m.register("phase", width);
    Signal sum = phase.addGrowing(step.held);
    phase.next(mux(starts, first.now, sum.low(width)));
    assume(
        phase
            .eq(inner(encoder + ".phase", width))
            .and(step.held.eq(inner(encoder + ".step", width))),
        encoder + " adds its operand in each slot");

    Adder adder = new Adder(first, step, phase, sum);
    Signal all =
        wraps("all", adder, m.constant(1, 1), Claim.wide(slot), slot.constant(spec.length()));
    if (beside.isEmpty()) {
      return new Spread(new Pulses(sum.msb(), all), all);
    }
    Run run = beside.get();
    Signal excess = m.wire("excess", run.excess);
    Signal cost = excess.multiplyWrapping(Claim.wide(step.held));
    Signal most = excess.shiftLeft(width);
    m.assertThat(
        mux(most.lt(0), most.le(cost).and(cost.le(0)), cost.ge(0).and(cost.le(most))),
        "rounding the run costs less in a product than in the run");
    return new Spread(
        new Pulses(sum.msb(), all),
        wraps("leading", adder, run.pulses.pulse, run.pulses.ones, run.length));
  }

  private record Adder(Kept first, Kept step, Signal phase, Signal sum) {}

  /**
   * How often the phase has wrapped in some first slots of the frame.
   *
   * @param open whether this slot is among them
   * @param soFar how many of them have passed
   */
  private Signal wraps(String name, Adder adder, Signal open, Signal soFar, Signal total) {
    Register slots = m.register(name + "_slots", countBits(spec));
    Register wraps = m.register(name + "_wraps", countBits(spec));
    Register phase = m.register(name + "_phase", spec.width());
    slots.when(starts, 0).when(open, slots.add(1)).otherwiseHold();
    wraps.when(starts, 0).when(open, wraps.add(count(adder.sum.msb()))).otherwiseHold();
    phase.when(starts, adder.first.now).when(open, adder.sum.low(spec.width())).otherwiseHold();
    deduce(
        Claim.wide(slots).eq(soFar).and(wraps.le(slots)).and(open.not().or(phase.eq(adder.phase))),
        name + " slots wrap at most once each");
    Signal step = Claim.wide(adder.step.held);
    Signal added = Claim.wide(slots).multiplyWrapping(step);
    deduce(
        Claim.wide(concat(wraps, phase)).eq(Claim.wide(adder.first.held).add(added)),
        name + " slots have each added the operand");
    Signal next = m.wire(name + "_next", Claim.wide(slots).add(Claim.wide(open)));
    Signal whole = m.wire(name + "_total", Claim.wide(total));
    deduce(last.not().or(next.eq(whole)), name + " slots have passed as the frame ends");
    m.assertThat(
        next.ne(whole).or(next.multiplyWrapping(step).eq(whole.multiplyWrapping(step))),
        "as many " + name + " slots add as much");
    return Claim.wide(wraps);
  }

  /** The pulses of an AND, or of an XNOR. */
  Pulses product(Run x, Spread y, Polarity polarity) {
    Signal both = y.withinRun;
    return switch (polarity) {
      case UNIPOLAR -> new Pulses(x.pulses.pulse.and(y.all.pulse), both);
      case BIPOLAR ->
          new Pulses(
              x.pulses.pulse.eq(y.all.pulse),
              Claim.wide(slot).subtract(x.pulses.ones).subtract(y.all.ones).add(both.shiftLeft(1)));
    };
  }

  /** The pulses of a multiplexer, which is the named instance, that takes from x and y in turn. */
  Pulses inTurn(String selector, Run x, Run y) {
    Signal xFirst = drawn(selector + ".first", 1).held;
    Signal fromX = xFirst.xor(slot.bit(0));
    assume(fromX.eq(inner(selector + ".select_x", 1)), selector + " takes turns");
    return new Pulses(
        mux(fromX, x.pulses.pulse, y.pulses.pulse),
        x.pulses
            .ones
            .add(Claim.wide(xFirst))
            .shiftRight(1)
            .add(y.pulses.ones.add(Claim.wide(xFirst.not())).shiftRight(1)));
  }

  /** Counts the block's frame. */
  Ended count(Pulses frame) {
    Signal total = ones.add(count(frame.pulse));
    ones.next(mux(starts, ones.constant(0), total));
    deduce(Claim.wide(ones).eq(frame.ones), "the ones so far follow their formula");
    return new Ended(total);
  }

  void assumeOnes(Signal counted) {
    assume(counted.eq(ones).and(ones.le(slot)), "the block has the ones so far");
  }

  /** Ends the proof, given whether the picked operation's frame runs, and whether it has ended. */
  void conclude(Signal runs, Signal over, Ended frame) {
    for (int index = 0; index < operands.size(); index++) {
      Signal picked = arithmetic.take(ghost.picked(ghost.operands().get(index)));
      m.assume(
          arithmetic
              .take(runs)
              .not()
              .or(picked.eq(operands.get(index).held))
              .and(arithmetic.take(over).not().or(picked.eq(frame.of.get(index)))),
          "the picked operation keeps its operands");
    }
    ghost.proveClaimBy(arithmetic, frame.exists, frame.of, List.of(frame.count));
  }
}
