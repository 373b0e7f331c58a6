package org.dithergen.testing;

import static org.dithergen.hdl.Signal.mux;

import org.dithergen.hdl.DataStream;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;

/**
 * Asserts that the beats which leave somewhere are those that came, once each and in order. The
 * prover picks any one beat, and the ledger follows it.
 *
 * @param owed whether a beat has been offered and has not left
 */
public record Ledger(Signal owed) {
  private static final int COUNT_BITS = 5;

  /** A beat counts from the first cycle of its offer, since it may leave before it is taken. */
  public static Signal firstOffer(ModuleBuilder m, DataStream in) {
    return in.valid().and(m.delay("waited", in.valid().and(in.ready().not())).resetTo(0).not());
  }

  /** Given the most beats that may be owed at once. */
  public static Ledger watch(
      ModuleBuilder m,
      Signal pick,
      int capacity,
      Signal comes,
      Signal given,
      Signal shown,
      Signal leaves,
      Signal data) {
    Register before = m.register("before", COUNT_BITS).resetTo(0);
    Signal count = m.wire("count", before.add(comes.extend(COUNT_BITS)));
    before.next(count.subtract(leaves.extend(COUNT_BITS)));
    Register watching = m.register("watching", 1).resetTo(0);
    Register wasAhead = m.register("was_ahead", COUNT_BITS).resetTo(0);
    Signal kept = m.register("kept", given.shape()).nextWhen(watching.not(), given);
    Signal follows = m.wire("follows", watching.or(comes.and(pick)));
    Signal ahead = m.wire("ahead", mux(watching, wasAhead, before));
    Signal due = m.wire("due", follows.and(ahead.eq(0)));
    watching.next(follows.and(due.and(leaves).not()));
    wasAhead.next(ahead.subtract(leaves.and(ahead.any()).extend(COUNT_BITS)));
    m.assertThat(
        shown.not().or(count.any()).and(count.le(capacity)),
        "no beat is repeated, made up or piled up");
    m.assertThat(
        due.and(shown).not().or(data.eq(mux(watching, kept, given))),
        "each beat leaves whole, in its turn");
    return new Ledger(count.any());
  }

  /** Asserts that what is owed is shown within so many cycles, whatever the ready does. */
  public static void shownWithin(ModuleBuilder m, int cycles, Signal owed, Signal shown) {
    Signal late = owed.and(shown.not());
    Signal waited =
        m.feedback("late_for", COUNT_BITS, now -> mux(late, now.add(1), now.constant(0)));
    m.assertThat(late.not().or(waited.lt(cycles)), "no beat is lost");
  }
}
