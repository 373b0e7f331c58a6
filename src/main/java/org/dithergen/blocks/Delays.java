package org.dithergen.blocks;

import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;

/** Chains of registers that move on together. */
final class Delays {
  private Delays() {}

  /** A value some moves later. */
  static Signal data(ModuleBuilder m, String name, Signal value, int count, Signal moves) {
    Signal result = value;
    for (int step = 1; step <= count; step++) {
      result = m.register(name + step, value.shape()).nextWhen(moves, result);
    }
    return result;
  }

  /** A flag some moves later, which a reset clears all along the chain. */
  static Signal flag(ModuleBuilder m, String name, Signal value, int count, Signal moves) {
    Signal result = value;
    for (int step = 1; step <= count; step++) {
      result = m.register(name + step, 1).resetTo(0).nextWhen(moves, result);
    }
    return result;
  }
}
