package org.dithergen.blocks.stream;

import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;

/**
 * A module under construction that turns a loaded operand into one pulse a slot. It follows a
 * {@link FrameTimer}, which several can share, and its pulse means something only while that is
 * active.
 */
final class FrameMaker {
  final ModuleBuilder m;
  final Signal load;

  FrameMaker(String name, String description) {
    m = new ModuleBuilder(name).describe(description);
    load = m.comment("Loads the next frame; its slot 0 can come a cycle later.").input("load", 1);
  }

  Signal operand(int width) {
    return m.comment("The operand. Unsigned: x / 2^" + width + ".").input("x", width);
  }

  Signal count(int length) {
    return m.comment("How many ones. Unsigned, 0.." + length + ".")
        .input("count", Shape.bitsFor(length));
  }

  Signal perSlot(int width) {
    return m.comment("Uniform bits, fresh in each slot.").input("random", width);
  }

  /** Keeps a value for the whole frame. */
  Signal held(String name, Signal value) {
    return m.register(name, value.shape()).nextWhen(load, value);
  }

  Module finish(Signal pulse) {
    m.comment("This slot's pulse.").output("pulse", pulse);
    return m.build();
  }
}
