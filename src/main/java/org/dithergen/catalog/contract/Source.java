package org.dithergen.catalog.contract;

import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.dithergen.model.RandomSupply;

/** The behaviour of a block with no inputs, for which an operation is one beat out. */
public record Source(Function<RandomSupply, Behaviour.Reference> model) implements Behaviour {
  private static final int EXAMPLE_BEATS = 4;

  @Override
  public Stimulus stimulus(SplittableRandom random, long count) {
    return () -> new Operation(1, false);
  }

  @Override
  public List<Operation> example() {
    return Collections.nCopies(EXAMPLE_BEATS, new Operation(1, false));
  }

  @Override
  public Reference reference(RandomSupply supply) {
    return model.apply(supply);
  }
}
