package org.dithergen.blocks.floating;

import static org.dithergen.hdl.Signal.concat;

import org.dithergen.blocks.common.Wording;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Decision;
import org.dithergen.spec.FloatFormat;

/**
 * The bits below a result's last that its scheme looks at.
 *
 * @param sticky whether the lowest of them is the OR of all that lie further down
 */
record Window(FloatFormat to, int fractionBits, boolean sticky) {
  static Window of(FloatFormat to, Decision decision) {
    Window wanted =
        switch (decision.scheme()) {
          case TOWARD_ZERO -> new Window(to, 0, false);
          case NEAREST -> new Window(to, 1, false);
          case NEAREST_EVEN -> new Window(to, 2, true);
          case STOCHASTIC, DITHER, SYSTEMATIC, FEEDBACK ->
              switch (decision.mode()) {
                case A -> new Window(to, decision.randomBits(), false);
                case B -> new Window(to, decision.randomBits() + 1, false);
                case C -> new Window(to, decision.randomBits() + 2, true);
              };
        };
    return decision.fractionBits() <= wanted.fractionBits
        ? new Window(to, decision.fractionBits(), false)
        : wanted;
  }

  /** The bits of a significand in the window: hidden bit, mantissa and fraction. */
  int width() {
    return 1 + to.mantissaBits() + fractionBits;
  }

  /** A significand cut or padded to the window. */
  Signal fit(ModuleBuilder m, Signal significand) {
    int surplus = significand.width() - width();
    if (surplus <= 0) {
      return concat(significand, m.constant(-surplus, 0));
    }
    return sticky
        ? concat(significand.high(width() - 1), significand.low(surplus + 1).any())
        : significand.high(width());
  }

  /** What a port with a magnitude carries, for its comment. */
  String format() {
    return "The result's exponent and mantissa, rounded toward zero"
        + (fractionBits == 0
            ? "."
            : ", above " + Wording.count(fractionBits, "bit") + " of fraction.")
        + (sticky ? "\nThe lowest bit is the OR of all that were lost." : "");
  }
}
