package org.dithergen.verify;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.dithergen.catalog.contract.InBulk;
import org.dithergen.sim.Episode;
import org.dithergen.sim.Outcome;
import org.dithergen.sim.Session;

/**
 * Makes the checks of a {@link Scoreboard} and a {@link BoundsCheck} on arrays, for a block with a
 * result in every cycle. It only says whether all is well; they say what is not.
 */
final class BulkCheck {
  private final DesignUnderTest dut;
  private final Session session;
  private final InBulk model;
  private final BoundsCheck bounds;
  private final int lanes;

  private final Comparison comparison;

  private final Deque<Sent> pending = new ArrayDeque<>();
  private long[] results = {};
  private double[] exact = {};
  private double[] means = {};
  private double[] variances = {};
  private boolean sound = true;
  private long cycles;

  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never handed out.
  private record Sent(int number, long[] samples, boolean[] typical) {}

  BulkCheck(DesignUnderTest dut, Session session, InBulk model, BoundsCheck bounds) {
    this.dut = dut;
    this.session = session;
    this.model = model;
    this.bounds = bounds;
    lanes = dut.design().output().data().size();
    comparison = new Comparison(dut.design());
  }

  /** The cycles that they took, or nothing if something is wrong. */
  OptionalLong play(Batches batches) {
    batches.forEach(
        batch -> {
          if (sound) {
            send(batch);
            checkAllBut(Scoreboard.BATCHES_AHEAD);
          }
        });
    checkAllBut(0);
    return sound ? OptionalLong.of(cycles) : OptionalLong.empty();
  }

  private void send(Batches.Batch batch) {
    Sent sent =
        new Sent(batch.number(), new long[batch.count() * lanes], new boolean[batch.count()]);
    for (int beat = 0; beat < batch.count(); beat++) {
      sent.typical[beat] = batch.stimulus().into(sent.samples, beat * lanes);
    }
    Episode.Beats beats = new Episode.Beats(dut.design().inputs().get(0));
    beats.addAll(sent.samples);
    session.submit(
        new Episode(
            List.of(beats),
            List.of(batch.count()),
            Map.of(),
            batch.stalls(),
            Scoreboard.patience(dut),
            batch.linger(),
            0));
    pending.add(sent);
  }

  private void checkAllBut(int latest) {
    while (sound && pending.size() > latest) {
      Sent sent = pending.remove();
      Outcome outcome = session.collect();
      cycles = outcome.lastCycle() + 1;
      sound =
          outcome.ending() == Outcome.Ending.COMPLETE
              && agrees(sent.samples, outcome.outputs().get(0))
              && (sent.number > 0 || isOnTime(outcome.accepted().get(0), outcome.outputs().get(0)))
              && bounds.checkAndTally(sent.typical, results, exact, means, variances);
    }
  }

  private boolean agrees(long[] samples, Outcome.Log seen) {
    if (results.length != samples.length) {
      results = new long[samples.length];
      exact = new double[samples.length];
      means = new double[samples.length];
      variances = new double[samples.length];
    }
    model.answer(samples, results);
    model.expect(samples, exact, means, variances);
    return comparison.firstDifference(results, seen, 0, samples.length / lanes).isEmpty();
  }

  private boolean isOnTime(Outcome.Log taken, Outcome.Log seen) {
    return IntStream.range(0, taken.count())
        .allMatch(
            beat ->
                seen.cycle(beat) - taken.cycle(beat) == dut.latency()
                    && (beat == 0 || taken.cycle(beat) - taken.cycle(beat - 1) <= dut.interval()));
  }
}
