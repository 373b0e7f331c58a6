package org.dithergen.verify;

import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.model.RandomSupply;
import org.dithergen.sim.driver.Outcome;

/** Has the model follow the seeds of one batch, in the order in which the design took things. */
final class LoadedSeeds {
  private final Design design;
  private final long[] seeds;
  private final Outcome outcome;
  private int done;

  /** On the first of two streams that take turns. */
  private int earlyBeats;

  LoadedSeeds(Design design, long[] seeds, Outcome outcome) {
    this.design = design;
    this.seeds = seeds;
    this.outcome = outcome;
  }

  /** The model for the next operation, whose last stream started in this cycle. */
  Behaviour.Reference before(Operation operation, long accepted, Behaviour.Reference model) {
    if (done == seeds.length) {
      return model;
    }
    Behaviour.Reference prepared = model;
    if (design.protocol().turns().isPresent() && operation.input(0).length > 0) {
      prepared = upTo(outcome.accepted().get(0).cycle(earlyBeats), model);
      prepared.prepare(operation);
      earlyBeats += design.protocol().turns().get().firstBeats();
    }
    return upTo(accepted, prepared);
  }

  /** The model after the seeds that were taken until this cycle. */
  Behaviour.Reference upTo(long cycle, Behaviour.Reference model) {
    Behaviour.Reference latest = model;
    for (; done < seeds.length && isTakenBy(cycle); done++) {
      RandomSupply supply = RandomSupply.loaded(seeds[done], design.randomBits().lfsrBits());
      latest = latest.goesOnWith(supply) ? latest : design.behaviour().reference(supply);
    }
    return latest;
  }

  private boolean isTakenBy(long cycle) {
    Outcome.Log taken = outcome.accepted().get(design.inputs().size());
    return done < taken.count() && taken.cycle(done) <= cycle;
  }
}
