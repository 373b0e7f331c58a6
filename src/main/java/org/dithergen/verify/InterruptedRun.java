package org.dithergen.verify;

import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.dithergen.catalog.contract.Stimulus;
import org.dithergen.sim.driver.Episode;
import org.dithergen.sim.driver.Traffic;

/**
 * A short run from another power-up state. Each of its rounds checks some operations from a reset
 * on, and then cuts the next few short.
 */
final class InterruptedRun {
  /** Enough for a wrong draw to show in a result. */
  private static final int AFTER_A_GROUP = 16;

  private final DesignUnderTest dut;
  private final Scoreboard scoreboard;
  private final Consumer<Scoreboard.Checked> sink;
  private final int number;
  private final SplittableRandom random;
  private long firstWait;

  /**
   * The number tells it from the other runs, and decides which kinds of traffic and of reset meet.
   */
  InterruptedRun(
      DesignUnderTest dut, Scoreboard scoreboard, BoundsCheck bounds, long seed, int number) {
    this.dut = dut;
    this.scoreboard = scoreboard;
    this.sink = checked -> bounds.check(scoreboard, checked);
    this.number = number;
    this.random = new SplittableRandom(seed);
  }

  /** With so many resets, and at most so many operations in a round. */
  void play(int resets, long most) {
    play(0, 1, most, true);
    IntStream.rangeClosed(1, resets)
        .forEach(
            round ->
                scoreboard.afterReset(
                    round + number, start -> play(round, start, most, round < resets)));
  }

  /**
   * Cuts an operation at full rate after each of these numbers of cycles, since some registers
   * matter in only one. Each cut gets the shortest reset.
   */
  void sweep(LongStream cuts) {
    cuts.forEach(
        cut -> {
          Stimulus before = dut.design().behaviour().stimulus(random, 1);
          int shortest = Resets.shortest(dut.rtl().reset());
          scoreboard.afterReset(
              shortest,
              start ->
                  scoreboard.play(
                      Batches.take(before, 2 + cut / dut.usualInterval()),
                      Episode.Stalls.NONE,
                      0,
                      cut,
                      sink));
          scoreboard.afterReset(
              shortest,
              start -> playFirst(dut.design().behaviour().stimulus(random, 1), false, start));
        });
  }

  /**
   * What a reset has failed to clear may look like a result, even the right one, but comes at
   * another time.
   */
  private void playFirst(Stimulus stimulus, boolean poweredUp, long start) {
    scoreboard.play(
        Batches.take(stimulus, 1),
        Episode.Stalls.NONE,
        Batches.linger(dut),
        0,
        sink.andThen(new TimingCheck(dut))
            .andThen(first -> checkWait(poweredUp, first.accepted - start, first.accepted)));
  }

  private void play(int round, long start, long most, boolean cut) {
    Stimulus stimulus = dut.design().behaviour().stimulus(random, 1);
    if (round % 2 == 0) {
      playFirst(stimulus, round == 0, start);
    }
    // What changes only once a draw group must have changed, for a fault in its reset to show.
    long count =
        round > Resets.KINDS
            ? 1
            : Math.min(most, dut.design().behaviour().drawGroups().toSeeOneEnd() + AFTER_A_GROUP);
    scoreboard.play(
        Batches.take(stimulus, Math.max(1 + round % 2, count)),
        Batches.stalls(dut, round + number),
        round % 4 == 0 ? Batches.linger(dut) : 0,
        0,
        sink);
    if (cut) {
      long span = dut.usualLatency() + 3L * dut.usualInterval() + 8;
      scoreboard.play(
          Batches.take(stimulus, 4 + span / dut.usualInterval()),
          Batches.stalls(dut, random.nextInt(Traffic.ALL.size())),
          0,
          random.nextLong(1, span),
          sink);
    }
  }

  /** Every reset leaves the design as ready as the first did. */
  private void checkWait(boolean poweredUp, long wait, long cycle) {
    if (poweredUp) {
      firstWait = wait;
    } else if (wait != firstWait) {
      throw new Disagreement(
          "the first beat moved %s cycle(s) after the reset, and %s after the one at power-up (cycle %s)"
              .formatted(wait, firstWait, cycle),
          cycle);
    }
  }
}
