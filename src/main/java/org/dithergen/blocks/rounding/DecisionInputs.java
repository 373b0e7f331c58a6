package org.dithergen.blocks.rounding;

import java.util.stream.Stream;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Signal;
import org.dithergen.rounding.Decision;

/** What decides which way a sample goes. Those that the scheme lacks have no bits. */
public record DecisionInputs(Signal position, Signal offset, Signal random) {
  /** Drives the ports that a {@link DecisionUnit} has added to its module. */
  public Instance connect(Instance unit, Decision decision) {
    return unit.connect(DrawGroupPosition.port(decision), position)
        .connect("offset", offset)
        .connect("random", random);
  }

  /** The stage in which a module with a {@link DecisionUnit} reads them. */
  public static int stage(Module module, Decision decision) {
    return Stream.of(DrawGroupPosition.port(decision), "offset", "random")
        .mapToInt(port -> module.stages().ports().getOrDefault(port, 0))
        .max()
        .orElseThrow();
  }
}
