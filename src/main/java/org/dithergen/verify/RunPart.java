package org.dithergen.verify;

import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Stimulus;

/** One simulator's part of a verification's long run. */
final class RunPart {
  private final int job;
  private final DesignUnderTest dut;

  private final long total;
  private final long before;
  private final long count;

  /** The last batch that any part need play; a failure lowers it. */
  private final AtomicLong lastBatch;

  sealed interface Ending {}

  /** What a part that passed has seen, and when by {@link System#nanoTime}. */
  record Passed(BoundsCheck bounds, long cycles, long started, long ended) implements Ending {}

  /** What went wrong, and in which batch. */
  record Failed(int job, long batch, Disagreement fault) implements Ending {}

  /** The part with this number, from 0, of so many operations among so many jobs. */
  RunPart(DesignUnderTest dut, int job, int jobs, long total, AtomicLong lastBatch) {
    this.dut = dut;

    this.job = job;
    this.total = total;
    this.lastBatch = lastBatch;
    before = job * (total / jobs) + Math.min(job, total % jobs);
    count = total / jobs + (job < total % jobs ? 1 : 0);
  }

  Ending run(Verifier.Start start) {
    BoundsCheck bounds = new BoundsCheck(dut);
    Batches batches = batches(start.seed());
    long reached = 0;
    try (Scoreboard scoreboard = new Scoreboard(dut, dut.design(), start)) {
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
    } catch (RuntimeException broken) {
      lastBatch.set(-1);
      throw broken;
    }
  }

  /** The same, with a failure thrown. */
  void repeat(Verifier.Start start) {
    if (run(start) instanceof Failed failed) {
      throw failed.fault;
    }
  }

  private void play(Scoreboard scoreboard, Batches batches, BoundsCheck bounds) {
    Consumer<Scoreboard.Checked> tally = checked -> bounds.checkAndTally(scoreboard, checked);
    batches.forEach(
        batch ->
            scoreboard.play(
                batch.operations(),
                batch.stalls(),
                batch.linger(),
                0,
                batch.number() == 0 ? tally.andThen(new TimingCheck(dut)) : tally));
    scoreboard.finish();
  }

  private Batches batches(long seed) {
    Behaviour behaviour = dut.design().behaviour();
    boolean exhaustive = behaviour.space() <= total;
    Stimulus stimulus = behaviour.stimulus(new SplittableRandom(seed), exhaustive ? total : count);
    if (exhaustive) {
      // The combinations of operands come first, and the parts before this one have had theirs.
      stimulus.skip(Math.min((long) behaviour.space(), before));
    }
    return new Batches(dut, stimulus, count, lastBatch::get);
  }
}
