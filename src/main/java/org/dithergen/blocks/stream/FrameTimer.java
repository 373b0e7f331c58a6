package org.dithergen.blocks.stream;

import org.dithergen.blocks.common.Constants;
import org.dithergen.blocks.common.LengthPort;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;
import org.dithergen.spec.Slots;

/**
 * Counts so many cycles after a start, such as those of a frame.
 *
 * @param free high when idle and in the last slot: when operands load and a start may come
 */
public record FrameTimer(Signal start, Signal free, Signal active, Signal last, Signal slot) {
  public static FrameTimer place(ModuleBuilder m, String name, int cycles, Signal start) {
    return connect(m, name, cycles, m.instance(name, module(cycles, Slots.plain(1))), start);
  }

  /** One that counts a frame's cycles, given with the start how often the longest is halved. */
  static FrameTimer place(
      ModuleBuilder m, String name, Slots slots, Signal start, Signal halvings) {
    Instance timer = m.instance(name, module(slots.cycles(), slots)).connect("halvings", halvings);
    return connect(m, name, slots.cycles(), timer, start);
  }

  private static FrameTimer connect(
      ModuleBuilder m, String name, int cycles, Instance timer, Signal start) {
    timer.connect("start", start);
    Signal free = timer.output("free");
    Signal active = timer.output("active");
    Signal slot = cycles == 1 ? m.constant(0, 0) : timer.output("slot");
    return new FrameTimer(start, free, active, m.wire(name + "_last", active.and(free)), slot);
  }

  private static Module module(int cycles, Slots slots) {
    ModuleBuilder m =
        new ModuleBuilder("timer" + cycles + (slots.lengthPort() ? "_halving" : ""))
            .describe(
                "Counts through "
                    + (slots.lengthPort() ? "up to " : "")
                    + cycles
                    + " cycles after start.");
    Signal start = m.comment("The first cycle comes next. Only while free.").input("start", 1);
    Register free = m.register("free", 1).resetTo(1);
    Register active = m.register("active", 1).resetTo(0);
    Register slot = m.register("slot", Precision.indexBits(cycles));
    active.next(start.or(free.not()));
    if (cycles == 1) {
      free.next(free.constant(1));
      slot.next(slot);
    } else if (slots.lengthPort()) {
      Signal longest =
          Constants.named(m, "longest", "The last cycle of the longest frame.", slot, cycles - 1L);
      Signal last = m.wire("last", longest.shiftRight(LengthPort.passedOn(m, slots)));
      Signal before =
          m.register("next_to_last", slot.width()).nextWhen(free, last.shiftRight(1).shiftLeft(1));
      free.when(free, start.and(last.bit(0)).not()).otherwise(slot.eq(before));
      slot.when(free, 0).otherwise(slot.add(1));
    } else {
      free.when(free, start.not())
          .otherwise(slot.eq(Constants.named(m, "next_to_last", "", slot, cycles - 2L)));
      slot.when(free, 0).otherwise(slot.add(1));
    }
    m.comment("High when idle, and in the last cycle.").output("free", free);
    m.comment("High in each of those cycles.").output("active", active);
    m.comment("While active, the cycle's number. Unsigned.").output("slot", slot);
    return m.build();
  }
}
