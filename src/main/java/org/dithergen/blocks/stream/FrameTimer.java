package org.dithergen.blocks.stream;

import org.dithergen.blocks.common.Constants;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;

/**
 * Counts the N slots of a frame, which are the cycles after a start.
 *
 * @param free high when idle and in the last slot: when operands load and a start may come
 */
public record FrameTimer(Signal start, Signal free, Signal active, Signal last, Signal slot) {
  public static FrameTimer place(ModuleBuilder m, String name, int length, Signal start) {
    Instance timer = m.instance(name, module(length)).connect("start", start);
    Signal free = timer.output("free");
    Signal active = timer.output("active");
    Signal slot = length == 1 ? m.constant(0, 0) : timer.output("slot");
    return new FrameTimer(start, free, active, m.wire(name + "_last", active.and(free)), slot);
  }

  private static Module module(int length) {
    ModuleBuilder m =
        new ModuleBuilder("timer" + length)
            .describe(
                "Counts through " + length + " slots, one a cycle, in the cycles after start.");
    Signal start = m.comment("Slot 0 comes in the next cycle. Only while free.").input("start", 1);
    Register free = m.register("free", 1).resetTo(1);
    Register active = m.register("active", 1).resetTo(0);
    Register slot = m.register("slot", Precision.indexBits(length));
    active.next(start.or(free.not()));
    if (length == 1) {
      free.next(free.constant(1));
      slot.next(slot);
    } else {
      free.when(free, start.not())
          .otherwise(slot.eq(Constants.named(m, "next_to_last", "", slot, length - 2L)));
      slot.when(free, 0).otherwise(slot.add(1));
    }
    m.comment("High when idle, and in the last slot.").output("free", free);
    m.comment("High in every slot.").output("active", active);
    m.comment("While active, the slot's number. Unsigned.").output("slot", slot);
    return m.build();
  }
}
