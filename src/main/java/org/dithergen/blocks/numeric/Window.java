package org.dithergen.blocks.numeric;

import static org.dithergen.hdl.Signal.concat;

import org.dithergen.hdl.Signal;
import org.dithergen.rounding.Decision;
import org.dithergen.spec.StochasticMode;

/**
 * The bits below a result's last that are looked at.
 *
 * @param sticky whether the lowest of them is the OR of all that lie further down
 * @param whole whether it must show any fraction at all, however small
 */
record Window(int fractionBits, boolean sticky, boolean whole) {
  /** What a scheme needs; with {@code whole}, a sticky bit too. */
  static Window of(Decision decision, boolean whole) {
    int cutting =
        switch (decision.mode()) {
          case A -> 0;
          case B, C -> 1;
        };
    int seen =
        switch (decision.scheme()) {
          case TOWARD_ZERO -> 0;
          case NEAREST, NEAREST_EVEN -> 1;
          case STOCHASTIC, DITHER, SYSTEMATIC, FEEDBACK -> decision.randomBits() + cutting;
        };
    boolean sticky =
        whole
            || switch (decision.scheme()) {
              case TOWARD_ZERO, NEAREST -> false;
              case NEAREST_EVEN -> true;
              case STOCHASTIC, DITHER, SYSTEMATIC, FEEDBACK -> decision.mode() == StochasticMode.C;
            };
    int bits = seen + (sticky ? 1 : 0);
    return decision.fractionBits() <= bits
        ? new Window(decision.fractionBits(), false, whole)
        : new Window(bits, sticky, whole);
  }

  /** A significand cut or padded to so many bits above the window. */
  Signal fit(Signal significand, int wholeBits) {
    return fit(significand, wholeBits + fractionBits, sticky);
  }

  /**
   * A significand cut or padded to a width, perhaps with the OR of what is lost as its lowest bit.
   */
  static Signal fit(Signal significand, int width, boolean jam) {
    int surplus = significand.width() - width;
    if (surplus <= 0) {
      return significand.extend(width).shiftLeft(-surplus);
    }
    return jam
        ? concat(significand.high(width - 1), significand.low(surplus + 1).any())
        : significand.high(width);
  }

  /**
   * The bits of a significand that can matter to a result of this precision. The last is an OR of
   * the rest, so it must lie below a window that has no sticky bit of its own.
   */
  int seenBits(int precision) {
    return precision + fractionBits + (sticky ? 0 : 1);
  }
}
