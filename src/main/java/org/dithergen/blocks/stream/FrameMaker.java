package org.dithergen.blocks.stream;

import java.util.function.IntFunction;
import org.dithergen.blocks.common.SlotWords;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Slots;

/**
 * A module under construction that turns a loaded operand into one pulse a slot. It follows a
 * {@link FrameTimer}, which several can share, and its pulse means something only while that is
 * active.
 */
final class FrameMaker {
  final ModuleBuilder m;
  final Signal load;

  final Slots slots;

  /** For one slot a cycle. */
  FrameMaker(String name, String description) {
    this(name, description, Slots.plain(1));
  }

  FrameMaker(String name, String description, Slots slots) {
    this.slots = slots;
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
    return m.comment("Uniform bits, fresh in each slot.").input("random", width * slots.perCycle());
  }

  /** Makes a pulse, or a word, for each slot of a cycle. */
  Signal eachSlot(IntFunction<Signal> part) {
    return SlotWords.of(slots.perCycle(), part);
  }

  /** One slot's part of such a word. */
  Signal at(Signal word, int slot) {
    return SlotWords.at(word, slot, slots.perCycle());
  }

  /** The name of something that each slot of a cycle has. */
  String name(String name, int slot) {
    return slots.perCycle() == 1 ? name : name + "_at" + slot;
  }

  /** What a port with a pulse for each slot carries. */
  static String pulses(int perCycle) {
    return perCycle == 1 ? "This slot's pulse" : "This cycle's pulses, the earliest lowest";
  }

  /** Keeps a value for the whole frame. */
  Signal held(String name, Signal value) {
    return m.register(name, value.shape()).nextWhen(load, value);
  }

  Module finish(Signal pulse) {
    m.comment(pulses(slots.perCycle()) + ".").output("pulse", pulse);
    return m.build();
  }
}
