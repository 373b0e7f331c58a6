package org.dithergen.blocks.stream;

import static org.dithergen.hdl.Signal.mux;

import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Scheme;

/** What takes half of a frame's pulses from each of two others. */
public final class Selectors {
  private Selectors() {}

  /** Places the select generator and the MUX. */
  public static Signal average(Stage stage, Scheme scheme, Signal x, Signal y) {
    ModuleBuilder m = stage.enter();
    return switch (scheme) {
      case STOCHASTIC -> mux(stage.perPulse().take("select_x", 1), x, y);
      case DETERMINISTIC -> place(stage, alternator(), m.constant(1, 0), x, y);
      case DITHER, SYSTEMATIC -> place(stage, alternator(), stage.perFrame().take("coin", 1), x, y);
      case SOBOL -> place(stage, halver(), stage.perFrame().take("coin", 1), x, y);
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

  private static Signal pulse(ModuleBuilder m, String name) {
    return m.comment("This slot's pulse of the frame " + name + ".").input(name, 1);
  }

  private static Module alternator() {
    FrameMaker frame = new FrameMaker("mux", "Takes pulses from x and y in turn.");
    ModuleBuilder m = frame.m;
    Signal first = m.comment("High to take slot 0 from x.").input("first", 1);
    Register select = m.register("select_x", 1);
    select.when(frame.load, first).otherwise(select.not());
    return frame.finish(mux(select, pulse(m, "x"), pulse(m, "y")));
  }

  /** An alternating select would lock onto the pattern of Sobol's points, so they get this. */
  private static Module halver() {
    FrameMaker frame =
        new FrameMaker("halver", "Gives one pulse for every two of x and y together.");
    ModuleBuilder m = frame.m;
    Signal x = pulse(m, "x");
    Signal differ = m.wire("differ", x.xor(pulse(m, "y")));
    Signal first = m.comment("High to round an odd sum up.").input("first", 1);
    Register half = m.comment("High while half a pulse is owed.").register("half", 1);
    half.when(frame.load, first).otherwise(half.xor(differ));
    return frame.finish(mux(differ, half, x));
  }
}
