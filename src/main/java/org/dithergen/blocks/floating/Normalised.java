package org.dithergen.blocks.floating;

import static org.dithergen.hdl.Signal.mux;

import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;

/**
 * A significand that has been shifted left until its hidden bit is 1, with its exponent. Zero keeps
 * a hidden bit of 0.
 */
record Normalised(Signal significand, Signal exponent) {
  static int depth(int mostPlaces) {
    return 1 + Shape.bitsFor(mostPlaces);
  }

  /**
   * Shifts by a power of two in each stage.
   *
   * @param stopsAtOne whether the exponent may not fall below 1, where the number stays subnormal
   */
  static Normalised of(
      ModuleBuilder m,
      Stages stages,
      Signal unpacked,
      Signal start,
      int mostPlaces,
      boolean stopsAtOne) {
    stages.next("Unpack");
    Signal significand = stages.hold("significand", unpacked);
    Signal exponent = stages.hold("exponent", start);
    for (int places = Integer.highestOneBit(mostPlaces); places > 0; places /= 2) {
      stages.next("Shift a subnormal sample left by " + places);
      Signal empty = significand.high(places).any().not();
      Signal shifts =
          m.wire(
              "shifts_by" + places,
              stopsAtOne
                  ? empty.and(
                      new Thresholds(m, "before_shift" + places, exponent).atLeast(places + 1L))
                  : empty);
      Signal fall = Signal.concat(shifts, m.constant(Integer.numberOfTrailingZeros(places), 0));
      significand =
          stages.hold("significand", mux(shifts, significand.shiftLeft(places), significand));
      exponent = stages.hold("exponent", exponent.subtract(fall.extend(exponent.width())));
    }
    return new Normalised(significand, exponent);
  }
}
