package org.dithergen.blocks.rounding;

import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;

/**
 * The steps in which a draw group's samples pass, one or several at a time.
 *
 * @param advance high where a step is taken
 * @param first whether the step at hand is its draw group's first
 * @param last whether it is the last
 */
public record DrawGroupSteps(Signal advance, Signal first, Signal last) {
  /** Adds the flag of the first step. */
  public static DrawGroupSteps of(ModuleBuilder m, Signal advance, Signal last) {
    return new DrawGroupSteps(
        advance, m.register("group_first", 1).resetTo(1).nextWhen(advance, last), last);
  }
}
