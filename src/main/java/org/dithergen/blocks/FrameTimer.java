package org.dithergen.blocks;

import static org.dithergen.hdl.Signal.mux;

import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Precision;

/**
 * Counts the N slots of a frame, which are the cycles after a start.
 *
 * @param free high when idle and in the last slot: when operands load and a start may come
 */
record FrameTimer(Signal start, Signal free, Signal active, Signal last, Signal slot) {
  static FrameTimer place(ModuleBuilder m, String name, int length, Signal start) {
    Instance timer = m.instance(name, module(length)).connect("start", start);
    Signal free = timer.output("free");
    Signal active = timer.output("active");
    Signal slot = length == 1 ? m.constant(0, 0) : timer.output("slot");
    return new FrameTimer(start, free, active, active.and(free), slot);
  }

  private static Module module(int length) {
    ModuleBuilder m =
        new ModuleBuilder("timer" + length)
            .describe(
                "Counts through " + length + " slots, one a cycle, in the cycles after start.");
    Signal start = m.input("start", 1);
    m.comment("High when idle and in the last slot: the cycles in which start may come.");
    Register free = m.register("free", 1).resetTo(1);
    Register active = m.register("active", 1).resetTo(0);
    Register slot = m.register("slot", Precision.indexBits(length));
    free.next(length == 1 ? free.constant(1) : mux(free, start.not(), slot.eq(length - 2L)));
    active.next(start.or(free.not()));
    slot.next(mux(free, slot.constant(0), slot.add(Math.min(1, length - 1))));
    m.output("free", free);
    m.output("active", active);
    m.output("slot", slot);
    return m.build();
  }
}
