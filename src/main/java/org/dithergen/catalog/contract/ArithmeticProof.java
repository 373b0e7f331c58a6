package org.dithergen.catalog.contract;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;

/**
 * The part of a proof that needs arithmetic, such as products, which no search over bits gets
 * through. It is a module: its assumptions are proved of the Verilog, and from them an SMT solver
 * proves its assertions, in their order, by induction over the integers. So it may use sums,
 * products, comparisons, fixed slices and multiplexers, and logic on single bits only.
 */
public final class ArithmeticProof {
  public final ModuleBuilder m = new ModuleBuilder("dithergen__argument");
  private final Map<Signal, Signal> inputs = new HashMap<>();
  private final List<Signal> taken = new ArrayList<>();

  /** A signal of the bench, as this module sees it. */
  public Signal take(Signal outer) {
    if (outer.width() == 0) {
      return m.constant(0, 0);
    }
    return inputs.computeIfAbsent(
        outer,
        unused -> {
          taken.add(outer);
          return m.input("given" + taken.size(), outer.shape());
        });
  }

  /** Builds the module, and connects it to the bench. */
  public Module placeIn(ModuleBuilder bench) {
    Module module = m.build();
    Instance instance = bench.instance("argument", module);
    for (int index = 0; index < taken.size(); index++) {
      instance.connect("given" + (index + 1), taken.get(index));
    }
    return module;
  }
}
