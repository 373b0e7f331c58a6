package org.dithergen.blocks.floating;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.function.IntFunction;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;

/** Shifts a significand right until its exponent is one that the result's format has. */
final class Denormaliser {
  static final int DEPTH = 2;

  private final ModuleBuilder m;
  private final Stages stages;
  private final Window window;

  Denormaliser(ModuleBuilder m, Stages stages, Window window) {
    this.m = m;
    this.stages = stages;
    this.window = window;
  }

  /**
   * The magnitude, {@link #DEPTH} stages on.
   *
   * @param exponent the result's, biased, if it is normal
   * @param shortfall 1 less that exponent, in as many low bits as are asked for. Where it is
   *     positive, it is the shift
   * @param reaches whether the shortfall is at least so much
   * @param mostPlaces the longest shift that can occur
   */
  Signal place(
      Signal significand,
      Signal exponent,
      IntFunction<Signal> shortfall,
      IntFunction<Signal> reaches,
      int mostPlaces) {
    int levels = Shape.bitsFor(Math.min(mostPlaces, window.width() - (window.sticky() ? 2 : 1)));
    int longest = 1 << (levels - 1);
    stages.next("Find how far below the normal numbers the sample lies, and start the shift");
    // The longest shift comes first, so that the widest ORs of lost bits are off the longest path.
    Signal far = m.wire("shift_reaches_" + longest, reaches.apply(longest));
    Signal value = m.wire("unshifted", window.fit(m, significand));
    Signal moved = right(value, longest);
    if (mostPlaces >= 2 * longest) {
      Signal vanishes = reaches.apply(2 * longest);
      m.comment(
          "The shift is below "
              + 2 * longest
              + ". Past that, no bit is left that could round the result up.");
      Signal shows = m.wire("shows", vanishes.not());
      // As a mask, and not a multiplexer, which Yosys would turn into a slow synchronous reset.
      int left = value.width() - longest;
      moved = moved.low(left).and(shows.repeat(left)).extend(value.width());
    }
    value = mux(far, moved, value);
    value = stages.hold("shifting", value);
    Signal low = shortfall.apply(levels - 1);
    Signal places =
        stages.hold("places", mux(m.wire("subnormal", reaches.apply(1)), low, low.constant(0)));
    Signal normal = stages.hold("normal_exponent", exponent);

    stages.next("Finish the shift");
    for (int level = levels - 2; level >= 0; level--) {
      value =
          m.wire(
              "after_shift" + (1 << level),
              mux(places.bit(level), right(value, 1 << level), value));
    }
    m.comment("A number without its hidden bit is subnormal.");
    return stages.hold(
        "magnitude",
        concat(mux(value.msb(), normal, normal.constant(0)), value.low(value.width() - 1)));
  }

  private Signal right(Signal value, int distance) {
    return window.fit(m, concat(m.constant(distance, 0), value));
  }
}
