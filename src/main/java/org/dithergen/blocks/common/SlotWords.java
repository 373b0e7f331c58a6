package org.dithergen.blocks.common;

import static org.dithergen.hdl.Signal.concat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.dithergen.hdl.Signal;

/** Words that have a part for each slot of a cycle, the earliest lowest. */
public final class SlotWords {
  private SlotWords() {}

  /** The parts are made in their order. */
  public static Signal of(int slots, IntFunction<Signal> part) {
    List<Signal> parts = new ArrayList<>();
    for (int slot = 0; slot < slots; slot++) {
      parts.add(0, part.apply(slot));
    }
    return slots == 1 ? parts.get(0) : concat(parts);
  }

  public static Signal at(Signal word, int slot, int slots) {
    int width = word.width() / slots;
    return word.slice(slot * width, width);
  }
}
