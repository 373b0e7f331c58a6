package org.dithergen.blocks.floating;

import org.dithergen.blocks.common.Delays;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;

/** The stages of a pipeline within one module. A register's name ends in its stage's number. */
final class Stages {
  private final ModuleBuilder m;
  private final Signal enable;
  private int count;

  /** Adds the module's enable, unless it is to have no stage. */
  Stages(ModuleBuilder m, int depth) {
    this.m = m;
    enable = m.comment("Moves the pipeline on.").input("enable", Math.min(1, depth));
  }

  void next(String heading) {
    count++;
    m.section(heading);
  }

  Signal hold(String name, Signal value) {
    return m.register(name + count, value.shape()).nextWhen(enable, value);
  }

  /** Holds a value through every stage so far. */
  Signal alongside(String name, Signal value) {
    return Delays.data(m, name, value, count, enable);
  }
}
