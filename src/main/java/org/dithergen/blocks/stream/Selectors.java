package org.dithergen.blocks.stream;

import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.List;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.Slots;

/** What takes half of a frame's pulses from each of two others. */
public final class Selectors {
  private Selectors() {}

  /** Places the select generator and the MUX. */
  public static Signal average(Stage stage, Scheme scheme, Signal x, Signal y) {
    ModuleBuilder m = stage.enter();
    return switch (scheme) {
      case STOCHASTIC -> {
        Signal coins = stage.perPulse().take("select_x", 1);
        yield x.width() == 1 ? mux(coins, x, y) : coins.and(x).or(coins.not().and(y));
      }
      case DETERMINISTIC -> place(stage, alternator(stage.slots()), m.constant(1, 0), x, y);
      case DITHER, SYSTEMATIC ->
          place(stage, alternator(stage.slots()), stage.perFrame().take("coin", 1), x, y);
      case SOBOL -> place(stage, halver(stage.slots()), stage.perFrame().take("coin", 1), x, y);
    };
  }

  private static Signal place(Stage stage, Module module, Signal first, Signal x, Signal y) {
    return stage
        .frameMaker("average", module)
        .connect("first", first)
        .connect("x", x)
        .connect("y", y)
        .output("pulse");
  }

  private static Signal pulse(FrameMaker frame, String name) {
    int count = frame.slots.perCycle();
    return frame
        .m
        .comment(FrameMaker.pulses(count) + (count == 1 ? "" : ",") + " of the frame " + name + ".")
        .input(name, count);
  }

  private static Module alternator(Slots slots) {
    FrameMaker frame = new FrameMaker("mux", "Takes pulses from x and y in turn.", slots);
    ModuleBuilder m = frame.m;
    Signal first = m.comment("High to take slot 0 from x.").input("first", 1);
    Register select = m.register("select_x", 1);
    select.when(frame.load, first).otherwise(slots.perCycle() == 1 ? select.not() : select);
    Signal x = pulse(frame, "x");
    Signal y = pulse(frame, "y");
    return frame.finish(
        frame.eachSlot(
            slot ->
                mux(select, (slot % 2 == 0 ? x : y).bit(slot), (slot % 2 == 0 ? y : x).bit(slot))));
  }

  /** An alternating select would lock onto the pattern of Sobol's points, so they get this. */
  private static Module halver(Slots slots) {
    FrameMaker frame =
        new FrameMaker("halver", "Gives one pulse for every two of x and y together.", slots);
    ModuleBuilder m = frame.m;
    Signal x = pulse(frame, "x");
    Signal differ = m.wire("differ", x.xor(pulse(frame, "y")));
    Signal first = m.comment("High to round an odd sum up.").input("first", 1);
    Register half = m.comment("High while half a pulse is owed.").register("half", 1);
    List<Signal> owed = new ArrayList<>(List.of(half));
    for (int slot = 1; slot < slots.perCycle(); slot++) {
      owed.add(m.wire(frame.name("half", slot), owed.get(slot - 1).xor(differ.bit(slot - 1))));
    }
    half.when(frame.load, first).otherwise(owed.get(owed.size() - 1).xor(differ.msb()));
    return frame.finish(frame.eachSlot(slot -> mux(differ.bit(slot), owed.get(slot), x.bit(slot))));
  }
}
