package org.dithergen.blocks.common;

import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;

/** Chains of registers that move on together. */
public final class Delays {
  private Delays() {}

  /** A value some enabled cycles later. */
  public static Signal data(ModuleBuilder m, String name, Signal value, int count, Signal enable) {
    Signal result = value;
    for (int step = 1; step <= count; step++) {
      result = m.register(name + step, value.shape()).nextWhen(enable, result);
    }
    return result;
  }

  /** A flag some enabled cycles later, which a reset clears all along the chain. */
  public static Signal flag(ModuleBuilder m, String name, Signal value, int count, Signal enable) {
    Signal result = value;
    for (int step = 1; step <= count; step++) {
      result = m.register(name + step, 1).resetTo(0).nextWhen(enable, result);
    }
    return result;
  }
}
