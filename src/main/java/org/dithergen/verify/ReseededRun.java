package org.dithergen.verify;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.Stimulus;
import org.dithergen.hdl.Channel;
import org.dithergen.random.SeedHash;
import org.dithergen.sim.driver.Episode;
import org.dithergen.sim.driver.Traffic;

/**
 * A short run with new seeds: on an idle design, among operations under every kind of traffic, and
 * cut short by a reset.
 */
final class ReseededRun {
  /** The seeds that people choose, and the extremes. The others are random. */
  private static final long[] PLAIN = {0, 1, 2, 3, -1, Long.MIN_VALUE};

  /** A source must have words left to give when its seed is taken. */
  private static final int FEWEST_OPERATIONS = 4;

  private final DesignUnderTest dut;
  private final Scoreboard scoreboard;
  private final Consumer<Scoreboard.Checked> sink;
  private final SplittableRandom random;
  private Stimulus stimulus;
  private int seeds;

  ReseededRun(DesignUnderTest dut, Scoreboard scoreboard, BoundsCheck bounds, long seed) {
    this.dut = dut;
    this.scoreboard = scoreboard;
    this.sink = checked -> bounds.check(scoreboard, checked);
    this.random = new SplittableRandom(seed);
    this.stimulus = dut.design().behaviour().stimulus(random, 1);
  }

  /** With at most so many operations after each seed. */
  void play(long most) {
    List<Channel> inputs = dut.design().inputs();
    boolean canWait = inputs.stream().allMatch(input -> input.ready().isPresent());
    for (int traffic = 0; traffic < Traffic.ALL.size(); traffic++) {
      Episode.Stalls stalls = Batches.stalls(dut, traffic);
      if (!inputs.isEmpty() && (!canWait || traffic % 3 == 0)) {
        loadWhileIdle();
      }
      long count =
          traffic % 4 == 0
              ? Math.min(most, dut.design().behaviour().drawGroups().toSeeOneEnd() + 1)
              : random.nextLong(Math.min(most, 4L * dut.usualLatency() / dut.usualInterval()) + 1);
      play(
          count,
          canWait ? 1 + traffic % 2 : 0,
          // Nobody would take the word on offer, if a source's seed came after the batch.
          inputs.isEmpty()
              ? new Episode.Stalls(
                  Episode.Stalls.NONE.source(), stalls.sink(), stalls.readyAwaitsValid())
              : stalls);
    }
    for (int cut : List.of(SeedHash.FIRST_LOAD, SeedHash.CYCLES - 2, SeedHash.CYCLES - 1)) {
      scoreboard.play(
          inputs.isEmpty() ? take(0) : List.of(), next(1), Episode.Stalls.NONE, 0, cut, sink);
      stimulus = dut.design().behaviour().stimulus(random, 1);
      scoreboard.afterReset(
          cut,
          start -> {
            play(0, 0, Episode.Stalls.NONE);
            play(0, canWait ? 1 : 0, Episode.Stalls.NONE);
          });
    }
  }

  private void play(long operations, int seedCount, Episode.Stalls stalls) {
    scoreboard.play(take(operations), next(seedCount), stalls, Batches.linger(dut), 0, sink);
  }

  /** At least so many, up to the end of a sum, since no seed is taken within one. */
  private List<Operation> take(long count) {
    List<Operation> batch = Batches.take(stimulus, FEWEST_OPERATIONS + count);
    while (batch.get(batch.size() - 1).outputBeats() == 0) {
      batch.add(stimulus.get());
    }
    return batch;
  }

  private void loadWhileIdle() {
    scoreboard.finish();
    long before = scoreboard.cycles();
    scoreboard.play(List.of(), next(1), Episode.Stalls.NONE, 0, 0, sink);
    scoreboard.finish();
    // Before the first batch, the cycle of the reset has not been counted.
    long took = scoreboard.cycles() - Math.max(1, before);
    if (took > SeedHash.CYCLES) {
      throw new Disagreement(
          "an idle design took a seed after %s cycles, not the stated %s (cycle %s)"
              .formatted(took, SeedHash.CYCLES, scoreboard.cycles() - 1),
          scoreboard.cycles() - 1);
    }
  }

  private long[] next(int count) {
    return LongStream.generate(() -> seeds < PLAIN.length ? PLAIN[seeds++] : random.nextLong())
        .limit(count)
        .toArray();
  }
}
