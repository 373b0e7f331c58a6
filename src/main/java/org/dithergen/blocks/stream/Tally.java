package org.dithergen.blocks.stream;

import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;

/** The counter inside a core, where a pulse never comes in the cycle of a clear. */
final class Tally {
  private Tally() {}

  static Signal place(ModuleBuilder m, String name, int largest, Signal clear, Signal pulse) {
    return m.instance(name, module(largest))
        .connect("clear", clear)
        .connect("pulse", pulse)
        .output("count");
  }

  private static Module module(int largest) {
    ModuleBuilder m =
        new ModuleBuilder("counter")
            .describe("Counts pulses, up to " + largest + ", since the last clear.");
    Signal clear = m.comment("Starts again from zero.").input("clear", 1);
    Signal pulse = m.comment("Adds one.").input("pulse", 1);
    Register count = m.register("count", Shape.bitsFor(largest)).resetTo(0);
    count.when(clear, 0).otherwise(count.add(pulse.extend(count.width())));
    m.comment("The pulses so far. Unsigned.").output("count", count);
    return m.build();
  }
}
