package org.dithergen.blocks.rounding;

import static org.dithergen.hdl.Signal.concat;

import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;
import org.dithergen.rounding.Decision;

/**
 * A fraction in the R bits that meet random ones. Its value is {@code top + extra}, which may be a
 * whole step.
 *
 * @param extra what rounding the lower bits adds; it has no bits where none are rounded
 */
record CutFraction(Signal top, Signal extra) {
  private static final String CARRY_IN =
      " Appended to one term of a sum, and a 1 to the other, this is its carry in.";

  /** Names its wires with the prefix. */
  static CutFraction of(ModuleBuilder m, String prefix, Decision decision, Signal fraction) {
    int kept = decision.randomBits();
    Signal none = m.constant(0, 0);
    if (decision.cutBits() == 0) {
      return new CutFraction(concat(fraction, m.constant(kept - fraction.width(), 0)), none);
    }
    Signal top =
        m.comment("The bits of the fraction that meet random ones.")
            .wire(prefix + "kept", fraction.high(kept));
    Signal rest = fraction.low(decision.cutBits());
    return new CutFraction(
        top,
        switch (decision.mode()) {
          case A -> none;
          case B ->
              m.comment("The other bits round them to nearest, halves up." + CARRY_IN)
                  .wire(prefix + "kept_up", rest.msb());
          case C ->
              m.comment("The other bits round them to nearest, halves to even." + CARRY_IN)
                  .wire(prefix + "kept_up", halvesToEven(rest, top.bit(0)));
        });
  }

  /** Whether a number rounds up, given its fraction and whether its whole part is odd. */
  static Signal halvesToEven(Signal fraction, Signal odd) {
    return fraction.msb().and(fraction.low(fraction.width() - 1).any().or(odd));
  }

  /**
   * This plus a word of R bits, in R + 1. The extra bit is a carry in, so one adder does it. It
   * meets a 1 and not itself, since nextpnr 0.4 may never finish routing one net to both inputs of
   * a carry.
   */
  Signal plus(ModuleBuilder m, String name, Signal word) {
    return extra.width() == 0
        ? m.wire(name, top.addGrowing(word))
        : m.wire(name, concat(top, extra).addGrowing(concat(word, m.constant(1, 1))))
            .high(top.width() + 1);
  }

  /** Its value, with a further top bit if it can be a whole step. */
  Signal value(ModuleBuilder m, String name) {
    return extra.width() == 0 ? top : m.wire(name, top.addGrowing(extra.extend(top.width())));
  }
}
