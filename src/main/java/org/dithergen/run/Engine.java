package org.dithergen.run;

import java.util.Iterator;
import java.util.function.Consumer;
import org.dithergen.catalog.Behaviour;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.Operation;
import org.dithergen.sim.Simulator;
import org.dithergen.spec.SpecException;
import org.dithergen.verify.Scoreboard;

/** What computes a design's results: a simulator, checked against the model, or the model alone. */
public enum Engine {
  VERILATOR,
  ICARUS,
  BUILTIN,
  MODEL;

  /**
   * Runs operations from a reset on, hands over each one's outputs in order, and returns its own
   * name.
   */
  public String play(Design design, Iterator<Operation> operations, Consumer<long[]> outputs) {
    if (design.hasEntropyPort()) {
      throw new SpecException(
          "nothing would feed the entropy port here; drop --entropy port and choose a --seed");
    }
    // Looking for the first operation reports bad input at the start before anything is built.
    if (this == MODEL || !operations.hasNext()) {
      Behaviour.Reference reference = design.reference();
      operations.forEachRemaining(operation -> outputs.accept(reference.answer(operation)));
      return "the golden model";
    }

    try (Scoreboard scoreboard = Scoreboard.open(design, Simulator.valueOf(name()))) {
      scoreboard.playAll(operations, checked -> outputs.accept(checked.outputs));
      scoreboard.finish();
      return scoreboard.simulator();
    }
  }
}
