package org.dithergen.blocks.numeric;

import static java.util.stream.Collectors.joining;
import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.List;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Pipeline;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;

/** Moves a significand to the left or to the right, by a power of two in each step. */
final class Shifter {
  private final ModuleBuilder m;
  private final Pipeline pipeline;

  Shifter(ModuleBuilder m, Pipeline pipeline) {
    this.m = m;
    this.pipeline = pipeline;
  }

  /** As the other, with no exponent to stop at. */
  Unrounded normalise(Unrounded x, int bias, int keptBits) {
    return normalise(x, bias, Integer.MIN_VALUE / 2, keptBits);
  }

  /**
   * Shifts left until the top bit is 1, with a stage for each step.
   *
   * @param bias the one that the exponent is to have
   * @param floor the exponent at which to stop, and leave the number subnormal
   * @param keptBits how many of the result's top bits matter; the lowest is the OR of all from
   *     there down
   */
  Unrounded normalise(Unrounded x, int bias, int floor, int keptBits) {
    int longest = x.significand().width() - 1;
    int first = Integer.highestOneBit(Math.min(longest, x.exponent().least() - floor));
    return lift(x, new SeenBits(keptBits, floor, bias), longest, first, false);
  }

  /**
   * The same for a number with up to so many leading zeros, at any exponent. If it never needs both
   * of the two longest steps, they share a stage.
   */
  Unrounded normalise(Unrounded x, SeenBits need, int longest) {
    int most = Math.max(0, Math.min(longest, x.exponent().greatest() - need.floor()));
    int first = Integer.highestOneBit(most);
    return lift(x, need, longest, first, first > 1 && most < first + first / 2);
  }

  /** Given the first step, and whether the second is only taken in its place. */
  private Unrounded lift(Unrounded x, SeenBits need, int longest, int first, boolean either) {
    int bias = need.bias();
    int floor = need.floor();
    int top = x.exponent().least();
    boolean stops = top - longest < floor;
    int least = stops ? Math.min(top, floor) : top - longest;
    Shape shape =
        Exponent.spanning(
            least + bias,
            x.exponent().greatest() + bias + (x.form() == Unrounded.Form.CODED ? 1 : 0));
    Signal size = x.significand().asUnsigned();
    Signal significand =
        m.wire(
            "significand",
            x.significand().shape().isSigned() ? mux(x.sign(), size.negate(), size) : size);
    Signal exponent = m.wire("biased_exponent", x.effectiveExponent(m).rebiased(m, bias, shape));
    pipeline.cut();
    for (int places = either ? first / 2 : first; places > 0; places /= 2) {
      List<Integer> choices =
          either && places == first / 2 ? List.of(first, places) : List.of(places);
      m.section(
          "Shift left by "
              + choices.stream().map(String::valueOf).collect(joining(" or "))
              + ", if the top bits are zeros");
      Signal taken = m.constant(0, 0);
      for (int choice : choices) {
        Signal room =
            stops
                ? Comparisons.atLeast(
                    m, "room_for" + choice, exponent, (long) floor + bias + choice)
                : m.constant(1, 1);
        Signal shifts = significand.high(choice).eq(0).and(room).and(taken.any().not());
        taken = concat(taken, m.wire("lifts_by" + choice, shifts));
      }
      Signal lifted = significand;
      for (int bit = 0; bit < taken.width(); bit++) {
        lifted = mux(taken.bit(bit), significand.shiftLeft(places << bit), lifted);
      }
      significand = m.wire("significand_by" + places, lifted);
      int width = need.bits() + places - 1;
      if (width < significand.width()) {
        m.comment("The lowest bit is the OR of all that no later shift can bring into view.");
        significand = m.wire("trimmed_by" + places, Window.fit(significand, width, true));
      }
      Signal fall =
          concat(taken, m.constant(Integer.numberOfTrailingZeros(places), 0)).extend(shape.width());
      exponent =
          m.wire(
              "exponent_by" + places, exponent.subtract(shape.isSigned() ? fall.asSigned() : fall));
      pipeline.cut();
    }
    return new Unrounded(
        x.sign(),
        new Exponent(exponent, bias, least, x.exponent().greatest()),
        significand,
        Unrounded.Form.NORMALISED,
        x.specials());
  }

  /**
   * Shifts right by as much as the exponent falls short of another, in two stages. The caller ends
   * the second.
   *
   * @param wholeBits the result's bits above the window
   */
  Signal toExponent(Unrounded x, int target, int wholeBits, Window window) {
    int width = wholeBits + window.fractionBits();
    // A subnormal sample that lies below the window gives 0 even if it is read as a normal one.
    boolean plain =
        x.form() == Unrounded.Form.CODED
            && target - x.exponent().least() >= width
            && !window.whole();
    Exponent exponent = plain ? x.exponent() : x.effectiveExponent(m);
    int mostPlaces = target - exponent.least() + (plain ? 1 : 0);
    Signal significand =
        plain
            ? concat(m.constant(1, 1), x.significand().low(x.significand().width() - 1))
            : x.significand();
    Signal value = m.wire("unshifted", window.fit(significand, wholeBits));
    if (mostPlaces == 0) {
      return value;
    }
    int levels =
        Shape.bitsFor(Math.max(1, Math.min(mostPlaces, width - (window.sticky() ? 2 : 1))));
    int longest = 1 << (levels - 1);
    m.section("Find how far the sample must shift right, and start the shift");
    Signal far = exponent.below(m, "shifts_by" + longest, target - longest + 1);
    Signal shows =
        mostPlaces >= 2 * longest
            ? exponent.atLeast(m, "shows", target - 2 * longest + 1)
            : m.constant(1, 1);
    Signal low = exponent.shortfall(m, target, levels - 1);
    Signal shifts = exponent.below(m, "shifts", target);
    Signal places = m.comment("What is left of the shift.").wire("places", mux(shifts, low, 0));
    pipeline.spareCut();
    // The longest shift comes first, so that the widest ORs of lost bits are off the longest path.
    value =
        m.wire(
            "shifted_by" + longest,
            mux(far, shown(right(value, longest, window), longest, shows, value, window), value));
    pipeline.cut();
    m.section("Finish the shift");
    for (int level = levels - 2; level >= 0; level--) {
      value =
          m.wire(
              "shifted_by" + (1 << level),
              mux(places.bit(level), right(value, 1 << level, window), value));
      if (level > 0) {
        pipeline.spareCut();
      }
    }
    return value;
  }

  /**
   * Shifts right by any distance, into a word of this width whose lowest bit is the OR of all from
   * there down. The short steps come first, while the value has few bits.
   */
  Signal rightBy(String name, Signal value, Signal distance, int width) {
    int levels = Math.min(distance.width(), Shape.bitsFor(width - 1L));
    Signal far = distance.high(distance.width() - levels).any();
    m.comment("Held to the longest shift, which leaves only the lowest bit.");
    Signal places = m.wire(name + "_places", distance.low(levels).or(far.repeat(levels)));
    pipeline.cut();
    m.section("Shift it right");
    Signal shifted = value;
    for (int level = 0; level < levels; level++) {
      int step = 1 << level;
      int bits = Math.min(width, shifted.width() + step);
      shifted =
          m.wire(
              name + "_by" + step,
              mux(
                  places.bit(level),
                  Window.fit(shifted.extend(shifted.width() + step), bits, true),
                  Window.fit(shifted, bits, true)));
      if (level + 1 < levels) {
        if (level == 2 && levels > 5) {
          pipeline.cut();
        } else {
          pipeline.spareCut();
        }
      }
    }
    return Window.fit(shifted, width, true);
  }

  /**
   * What is left of a shifted value, or nothing that could round the result up if it does not show.
   */
  private Signal shown(Signal shifted, int places, Signal shows, Signal before, Window window) {
    int left = shifted.width() - places;
    // As a mask, and not a multiplexer, which Yosys would turn into a slow synchronous reset.
    Signal masked = shifted.low(left).and(shows.repeat(left)).extend(shifted.width());
    return window.whole()
        ? masked.or(shows.not().and(before.any()).extend(shifted.width()))
        : masked;
  }

  private Signal right(Signal value, int places, Window window) {
    return Window.fit(concat(m.constant(places, 0), value), value.width(), window.sticky());
  }
}
