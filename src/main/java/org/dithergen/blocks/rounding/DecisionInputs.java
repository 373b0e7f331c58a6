package org.dithergen.blocks.rounding;

import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Decision;

/** What decides which way a sample goes. Those that the scheme lacks have no bits. */
public record DecisionInputs(Signal position, Signal offset, Signal random) {
  /** Drives the ports that a {@link DecisionUnit} has added to its module. */
  public Instance connect(Instance unit, Decision decision) {
    return unit.connect(DrawGroupPosition.port(decision), position)
        .connect("offset", offset)
        .connect("random", random);
  }
}
