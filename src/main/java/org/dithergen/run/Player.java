package org.dithergen.run;

import java.util.Iterator;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.model.RandomSupply;

/** Runs operations through one design, and hands over each one's outputs in order. */
public interface Player {
  void play(Iterator<Operation> operations, Engine.Sink sink);

  /** The model alone, with these random bits. */
  static Player ofModel(Design design, RandomSupply supply) {
    Behaviour.Reference model = design.behaviour().quickModel(supply);
    return (operations, sink) ->
        operations.forEachRemaining(
            operation -> sink.accept(operation, model.answer(operation), model));
  }
}
