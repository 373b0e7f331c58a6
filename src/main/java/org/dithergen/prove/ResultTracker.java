package org.dithergen.prove;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.RegisterQueue;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;

/** The part of a proof's harness that pairs results with the operations that they answer. */
final class ResultTracker {
  /** Enough for all the operations that a block with a short pipeline holds at once. */
  private static final int FEWEST_COUNT_BITS = 4;

  private final int countBits;
  private final ModuleBuilder m;
  final Signal starts;
  private final Signal ends;

  /** How many operations have started and not ended. */
  final Signal open;

  /** High as the result leaves of one operation that the prover has picked. */
  final Signal arrives;

  final Signal picks;
  final Register watching;
  private final Register ahead;
  private final Map<Signal, Signal> pickedValues = new HashMap<>();

  /** The operands of the result that is leaving, and whether one too many are under way to tell. */
  record Answered(List<Signal> operands, Signal overflows) {}

  /**
   * Given how many operations are under way at full rate.
   *
   * @param fillers how many more the block itself starts after one that is starting
   * @param foreseen values that must equal arbitrary constants for an operation to be picked. That
   *     loses no operation, and whatever follows from them is then the same logic in every cycle,
   *     which a solver need not compare with itself. But a random run would never meet the
   *     constants
   */
  ResultTracker(
      ModuleBuilder m,
      Signal starts,
      Signal fillers,
      Signal ends,
      int underWay,
      List<Signal> foreseen) {
    countBits = Math.max(FEWEST_COUNT_BITS, Shape.bitsFor(underWay + 3L));
    this.m = m;
    this.starts = starts;
    this.ends = ends;
    open =
        m.feedback(
            "open",
            countBits,
            now ->
                now.add(mux(starts, fillers.extend(countBits).add(1), 0))
                    .subtract(ends.extend(countBits)));
    watching = m.register("watching", 1).resetTo(0);
    Signal wanted = m.input("any_pick", 1);
    for (Signal value : foreseen) {
      Register constant = m.register("foreseen", value.shape());
      pickedValues.put(value, constant.next(constant));
      wanted = wanted.and(value.eq(constant));
    }
    picks = m.wire("picks", starts.and(wanted).and(watching.not()));
    ahead = m.register("ahead", countBits).resetTo(0);
    arrives = m.wire("arrives", watching.and(ends).and(ahead.eq(0)));
    watching.next(picks.or(watching.and(arrives.not())));
    ahead.next(
        mux(
            picks,
            open.subtract(ends.extend(countBits)),
            ahead.subtract(watching.and(ends).and(ahead.any()).extend(countBits))));
  }

  /** A value as it was when the picked operation was taken. */
  Signal picked(Signal value) {
    return pickedValues.computeIfAbsent(
        value, now -> m.register("picked", now.shape()).nextWhen(picks, now));
  }

  /**
   * Asserts that the open operations are those in some places, of which the last is left first, and
   * returns whether each has the picked one.
   */
  List<Signal> assertPlaces(List<Signal> full) {
    List<Signal> holdsPicked = new ArrayList<>();
    Signal later = place(open).constant(0);
    for (int place = full.size() - 1; place >= 0; place--) {
      Signal before = later;
      later = later.add(full.get(place).extend(later.width()));
      holdsPicked.add(0, watching.and(place(ahead).ge(before)).and(place(ahead).lt(later)));
    }
    m.assertThat(
        place(open).eq(later).and(watching.not().or(ahead.lt(open))),
        "each open operation is in one place");
    return holdsPicked;
  }

  /** With room for a sum that is too large. */
  private Signal place(Signal count) {
    return count.extend(countBits + 2);
  }

  /** How many operations have started after the picked one. */
  Signal behind() {
    return open.subtract(ahead).subtract(1);
  }

  /** Keeps the operands of every operation, and not just of the picked one. */
  Answered all(List<Signal> operands, int depth) {
    RegisterQueue waiting =
        RegisterQueue.place(m, "waiting", depth, starts, concat(operands), ends);
    List<Signal> answered = new ArrayList<>();
    int above = waiting.head().width();
    for (Signal operand : operands) {
      above -= operand.width();
      Signal bits = waiting.head().slice(above, operand.width());
      answered.add(operand.shape().isSigned() ? bits.asSigned() : bits);
    }
    return new Answered(answered, starts.and(waiting.full()));
  }
}
