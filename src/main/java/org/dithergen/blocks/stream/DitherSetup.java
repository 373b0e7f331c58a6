package org.dithergen.blocks.stream;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import org.dithergen.blocks.common.Constants;
import org.dithergen.blocks.common.ScaledFraction;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;
import org.dithergen.spec.Slots;

/**
 * What a dither frame follows from: its run of sure slots, and the division that gives δ.
 *
 * @param dividend δ times the number of trials, with as many fraction bits as δ has
 * @param lastTrial the number of trials less one
 */
public record DitherSetup(
    Signal whole, Signal extra, Signal high, Signal excess, Signal dividend, Signal lastTrial) {
  /** Its wires are named after the operand. */
  static DitherSetup of(ModuleBuilder m, String name, Signal x, int length) {
    return of(m, name, x, length, () -> {});
  }

  /** The same in a pipeline, which is told where it could have a cut. */
  public static DitherSetup of(ModuleBuilder m, String name, Signal x, int length, Runnable pause) {
    return of(m, name, x, Slots.plain(length), m.constant(0, 0), pause);
  }

  static DitherSetup of(
      ModuleBuilder m, String name, Signal x, Slots slots, Signal halvings, Runnable pause) {
    int length = slots.length();
    ScaledFraction scaled = ScaledFraction.of(m, name, x, slots, halvings);
    m.comment("N times the " + name + ", split at the point.");
    Signal whole = m.wire("scaled_whole", scaled.whole());
    Signal fraction = m.wire("scaled_fraction", scaled.fraction());
    if (slots.shortest() % 2 == 0) {
      m.comment(
          "One half itself counts as above: for an even N, both branches give it the same frame.");
    }
    Signal high =
        m.wire(
            "above_half",
            slots.shortest() % 2 == 0
                ? x.msb()
                : x.gt(Constants.named(m, "half", "", x, 1L << (x.width() - 1))));
    pause.run();
    m.comment(
        "How far N times the "
            + name
            + " is from n. That is its ceiling above one half, or else its floor.");
    Signal excess = m.wire("excess", mux(high, fraction.negate(), fraction));
    Signal rest =
        Integer.bitCount(length) == 1
            ? whole.not()
            : Constants.named(m, "last_slot", "", whole, length - 1L).subtract(whole);
    if (slots.lengthPort()) {
      Signal longest = Constants.named(m, "last_slot", "Of the longest frame.", whole, length - 1L);
      rest = rest.and(longest.shiftRight(halvings));
    }
    m.comment("The number of random slots, less one.");
    Signal lastTrial = m.wire("last_trial", mux(high, whole, rest));
    int padding = Precision.deltaBits(x.width(), slots) - excess.width();
    return new DitherSetup(
        whole,
        high.and(fraction.any()),
        high,
        excess,
        concat(excess, m.constant(padding, 0)),
        lastTrial);
  }

  /** The remainder before the first of this many steps. */
  Signal firstRemainder(int steps) {
    return dividend.high(dividend.width() - steps).extend(lastTrial.width());
  }
}
