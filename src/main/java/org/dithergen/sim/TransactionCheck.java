package org.dithergen.sim;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dithergen.Internal;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Port;
import org.dithergen.sim.driver.Episode;
import org.dithergen.sim.driver.Outcome;
import org.dithergen.sim.driver.Traffic;

/** Turns the vectors of a module's streams into episodes, and finds the first fault in each. */
@Internal
public final class TransactionCheck {
  private static final long LINGER = 64;

  /** A slow side pauses for up to 128 cycles. */
  private static final int SLOW_BITS = 7;

  private final Module module;
  private final Map<Port, BigInteger> held;
  private final long patience;
  private final List<StreamVectors> inputs;
  private final List<StreamVectors> outputs;
  private final List<Episode.Beats> beats;

  /** What went wrong, and when. */
  public record Fault(String text, long cycle) {}

  /** Given vectors for each of the module's channels, in their order. */
  public TransactionCheck(
      Module module, List<StreamVectors> vectors, Map<Port, BigInteger> held, long patience) {
    this.module = module;
    this.held = new LinkedHashMap<>(held);
    this.patience = patience;
    this.inputs = vectors.stream().filter(StreamVectors::isInput).toList();
    this.outputs = vectors.stream().filter(stream -> !stream.isInput()).toList();
    this.beats = inputs.stream().map(stream -> stream.layout().split(stream.words())).toList();
  }

  long run(Simulation simulation) {
    long cycles = 0;
    for (Traffic traffic : Traffic.ALL) {
      if (cycles > 0) {
        simulation.reset();
      }
      Outcome outcome = play(simulation, traffic.stalls(SLOW_BITS, SLOW_BITS), LINGER, 0);
      Optional<Fault> fault = fault(outcome);
      if (fault.isPresent()) {
        throw new MismatchError(
            "%s, %s on %s: %s"
                .formatted(module.name(), traffic, simulation.simulator(), fault.get().text()));
      }
      cycles = outcome.lastCycle() + 1;
    }
    return cycles;
  }

  /** Plays the vectors on a design that has just been reset; {@link Episode} explains the rest. */
  public Outcome play(Simulation simulation, Episode.Stalls stalls, long linger, long cutAfter) {
    List<Integer> counts =
        outputs.stream()
            .map(stream -> stream.isOpen() ? Episode.ANY_NUMBER : stream.words().size())
            .toList();
    simulation
        .session()
        .submit(
            new Episode(beats, counts, beats.isEmpty(), held, stalls, patience, linger, cutAfter));
    return simulation.session().collect();
  }

  /** The earliest wrong beat, or else the rule that was broken. */
  public Optional<Fault> fault(Outcome outcome) {
    List<Integer> arrived = outcome.outputs().stream().map(Outcome.Log::count).toList();
    return IntStream.range(0, outputs.size())
        .filter(index -> !outputs.get(index).isOpen())
        .boxed()
        .flatMap(index -> difference(outputs.get(index), outcome.outputs().get(index)).stream())
        .min(Comparator.comparingLong(Fault::cycle))
        .or(
            () ->
                outcome
                    .violation(module)
                    .map(
                        text ->
                            new Fault(
                                "%s (cycle %s; beats out so far: %s)"
                                    .formatted(text, outcome.lastCycle(), arrived),
                                outcome.lastCycle())));
  }

  private Optional<Fault> difference(StreamVectors stream, Outcome.Log log) {
    Map<BigInteger, Deque<Integer>> due = new HashMap<>();
    for (int index = 0; index < stream.words().size(); index++) {
      due.computeIfAbsent(stream.words().get(index).and(stream.tag()), tag -> new ArrayDeque<>())
          .add(index);
    }
    for (int index = 0; index < log.count(); index++) {
      int beat = index;
      BigInteger got = stream.layout().word(piece -> log.word(beat, piece));
      Integer next = due.getOrDefault(got.and(stream.tag()), new ArrayDeque<>()).poll();
      if (next == null || !got.equals(stream.words().get(next))) {
        String problem =
            next == null
                ? " is " + stream.layout().beat(got) + ", but no more with that tag are due"
                : contrast(stream, next, got);
        return Optional.of(
            new Fault(
                "beat %s of '%s'%s (cycle %s)"
                    .formatted(beat, stream.layout().name(), problem, log.cycle(beat)),
                log.cycle(beat)));
      }
    }
    return Optional.empty();
  }

  private String contrast(StreamVectors stream, int index, BigInteger got) {
    BigInteger wanted = stream.words().get(index);
    boolean paired =
        inputs.size() == 1
            && inputs.get(0).words().size() == stream.words().size()
            && stream.tag().signum() == 0;
    // Where the fields agree, it is a port's padding that is wrong.
    StreamFields shown =
        stream.layout().beat(got).equals(stream.layout().beat(wanted))
            ? StreamFields.of(stream.layout().channel())
            : stream.layout();
    return "%s should be %s but is %s"
        .formatted(
            paired ? " for " + inputs.get(0).layout().beat(inputs.get(0).words().get(index)) : "",
            shown.beat(wanted),
            shown.beat(got));
  }
}
