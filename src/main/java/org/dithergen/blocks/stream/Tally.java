package org.dithergen.blocks.stream;

import java.util.stream.IntStream;
import org.dithergen.blocks.common.AdderTrees;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Slots;

/** The counter inside a core, where a pulse never comes in the cycle of a clear. */
final class Tally {
  private Tally() {}

  static Signal place(ModuleBuilder m, String name, int largest, Signal clear, Signal pulse) {
    return m.instance(name, module(largest, pulse.width()))
        .connect("clear", clear)
        .connect("pulse", pulse)
        .output("count");
  }

  /** What a cycle's pulses add to a count that is in pulses of the longest frame. */
  static Signal amount(ModuleBuilder m, Signal pulses, Slots slots, Signal halvings) {
    Signal ones =
        AdderTrees.ones(
            m, "ones", IntStream.range(0, pulses.width()).mapToObj(pulses::bit).toList());
    return slots.lengthPort()
        ? ones.extend(Shape.bitsFor(slots.length())).shiftLeft(halvings)
        : ones;
  }

  private static Module module(int largest, int bits) {
    ModuleBuilder m =
        new ModuleBuilder("counter")
            .describe("Counts pulses, up to " + largest + ", since the last clear.");
    Signal clear = m.comment("Starts again from zero.").input("clear", 1);
    Signal pulse =
        m.comment(bits == 1 ? "Adds one." : "Adds so many. Unsigned.").input("pulse", bits);
    Register count = m.register("count", Shape.bitsFor(largest)).resetTo(0);
    count.when(clear, 0).otherwise(count.add(pulse.extend(count.width())));
    m.comment("The pulses so far. Unsigned.").output("count", count);
    return m.build();
  }
}
