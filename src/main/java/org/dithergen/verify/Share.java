package org.dithergen.verify;

import java.util.Optional;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.InBulk;
import org.dithergen.catalog.contract.Stimulus;
import org.dithergen.sim.MismatchError;
import org.dithergen.sim.Simulation;
import org.dithergen.sim.Testbench;

/** One simulator's part of a verification's long run. */
final class Share {
  final int job;
  private final DesignUnderTest dut;
  private final long seed;
  private final long total;
  private final long before;
  private final long count;

  /** The last batch that any share need play; a failure lowers it. */
  private final AtomicLong lastBatch;

  sealed interface Ending {}

  /** What a share that passed has seen, and when by {@link System#nanoTime}. */
  record Passed(BoundsCheck bounds, long cycles, long started, long ended) implements Ending {}

  /** What went wrong, and in which batch. */
  record Failed(int job, long batch, Disagreement fault) implements Ending {}

  /** The share with this number, from 0, of so many operations among so many jobs. */
  Share(DesignUnderTest dut, long seed, int job, int jobs, long total, AtomicLong lastBatch) {
    this.dut = dut;
    this.seed = seed;
    this.job = job;
    this.total = total;
    this.lastBatch = lastBatch;
    before = job * (total / jobs) + Math.min(job, total % jobs);
    count = total / jobs + (job < total % jobs ? 1 : 0);
  }

  /** Given a testbench with this share's seed. */
  Ending run(Testbench bench) {
    try {
      return dut.design()
          .inBulk()
          .map(model -> run(bench, model.get()))
          .orElseGet(() -> oneByOne(bench));
    } catch (RuntimeException broken) {
      lastBatch.set(-1);
      throw broken;
    }
  }

  /** A fault that the bulk check finds is explained by playing the share again, one by one. */
  Ending run(Testbench bench, InBulk model) {
    Optional<Passed> passed = inBulk(bench, model);
    if (passed.isPresent()) {
      return passed.get();
    }
    Ending again = oneByOne(bench);
    // The last batch of all, since the second run may have stopped early for another job's fault.
    return again instanceof Failed
        ? again
        : new Failed(
            job,
            Long.MAX_VALUE,
            new Disagreement(
                "a run failed its check, but passed when it was played again; the simulation does not repeat itself, or dithergen has a fault",
                Disagreement.NO_CYCLE));
  }

  Optional<Passed> inBulk(Testbench bench, InBulk model) {
    BoundsCheck bounds = new BoundsCheck(dut);
    try (Simulation simulation = bench.start()) {
      long started = System.nanoTime();
      OptionalLong cycles = new BulkCheck(dut, simulation.session(), model, bounds).play(batches());
      return cycles.isEmpty()
          ? Optional.empty()
          : Optional.of(new Passed(bounds, cycles.getAsLong(), started, System.nanoTime()));
    } catch (MismatchError toBeExplained) {
      return Optional.empty();
    }
  }

  Ending oneByOne(Testbench bench) {
    BoundsCheck bounds = new BoundsCheck(dut);
    Batches batches = batches();
    long reached = 0;
    try (Scoreboard scoreboard = new Scoreboard(dut, bench, seed)) {
      long started = System.nanoTime();
      try {
        play(scoreboard, batches, bounds);
      } finally {
        reached = scoreboard.operations() / batches.size;
      }
      return new Passed(bounds, scoreboard.cycles(), started, System.nanoTime());
    } catch (Disagreement fault) {
      lastBatch.accumulateAndGet(reached, Math::min);
      return new Failed(job, reached, fault);
    }
  }

  /** Plays it again, on a scoreboard with this share's seed. */
  void replay(Scoreboard scoreboard) {
    play(scoreboard, batches(), new BoundsCheck(dut));
  }

  private void play(Scoreboard scoreboard, Batches batches, BoundsCheck bounds) {
    Consumer<Scoreboard.Checked> tally = checked -> bounds.checkAndTally(scoreboard, checked);
    batches.forEach(
        batch ->
            scoreboard.play(
                Batches.take(batch.stimulus(), batch.count()),
                batch.stalls(),
                batch.linger(),
                0,
                batch.number() == 0 ? tally.andThen(new TimingCheck(dut)) : tally));
    scoreboard.finish();
  }

  private Batches batches() {
    Behaviour behaviour = dut.design().behaviour();
    boolean exhaustive = behaviour.space() <= total;
    Stimulus stimulus = behaviour.stimulus(new SplittableRandom(seed), exhaustive ? total : count);
    if (exhaustive) {
      // The combinations of operands come first, and the shares before this one have had theirs.
      stimulus.skip(Math.min((long) behaviour.space(), before));
    }
    return new Batches(dut, stimulus, count, lastBatch::get);
  }
}
