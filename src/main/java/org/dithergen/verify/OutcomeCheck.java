package org.dithergen.verify;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.PortStream;
import org.dithergen.sim.driver.Noise;
import org.dithergen.sim.driver.Outcome;

/** Holds what came of each batch to the model, in the order in which the batches were played. */
final class OutcomeCheck {
  private final Design design;
  private final Design modelled;
  private final List<PortStream> streams;
  private final Comparison comparison;
  private final long seed;
  private final PortEntropy entropy;
  private Behaviour.Reference reference;
  private Optional<HeldEntropy> held = Optional.empty();
  private long operations;
  private long cycles;

  /** Given the design whose model counts, and the testbench's seed. */
  OutcomeCheck(Design design, Design modelled, long seed) {
    this.design = design;
    this.modelled = modelled;
    this.seed = seed;
    streams = design.protocol().inputs();
    comparison = new Comparison(design);
    entropy = new PortEntropy(design, this::entropyWord);
    reference = freshReference();
  }

  /** Follows a reset. */
  void restart() {
    reference = freshReference();
  }

  /** The entropy port has this value in the batches that follow. */
  void hold(HeldEntropy value) {
    held = Optional.of(value);
  }

  Behaviour.Reference model() {
    return reference;
  }

  /** How many have passed. */
  long operations() {
    return operations;
  }

  long cycles() {
    return cycles;
  }

  private long entropyWord(long cycle, long word) {
    return held.isPresent() ? held.get().word(cycle, word) : Noise.word(seed, cycle, (int) word);
  }

  private Behaviour.Reference freshReference() {
    entropy.forget();
    return design.hasEntropyPort() ? design.behaviour().reference(entropy) : modelled.reference();
  }

  void check(
      List<Operation> batch,
      long[] seeds,
      long firstNumber,
      Outcome outcome,
      Consumer<Scoreboard.Checked> sink) {
    LoadedSeeds loaded = new LoadedSeeds(design, seeds, outcome);
    Outcome.Log seen = outcome.outputs().get(0);
    int main = streams.size() - 1;
    Outcome.Log taken = main < 0 ? seen : outcome.accepted().get(main);
    int fields = main < 0 ? 1 : streams.get(main).fields().size();
    boolean readsPort = design.hasEntropyPort();
    int beatsIn = 0;
    int beatsOut = 0;
    long number = firstNumber;
    Operation unfinished = null;
    for (Operation operation : batch) {
      if (beatsIn >= taken.count()) {
        unfinished = operation;
        break;
      }
      int firstBeat = beatsIn;
      long accepted = taken.cycle(firstBeat);
      beatsIn += main < 0 ? 1 : operation.input(main).length / fields;
      reference = loaded.before(operation, accepted, reference);
      if (readsPort) {
        // The end of a packet, or a reset, may have cut the operation short.
        int lastBeat = Math.min(beatsIn, taken.count()) - 1;
        entropy.begin(beat -> taken.cycle(Math.min(firstBeat + beat, lastBeat)));
      }
      int arrived = Math.min(operation.outputBeats(), seen.count() - beatsOut);
      long[] outputs = agreed(operation, number++, seen, beatsOut, arrived);
      if (arrived < operation.outputBeats()) {
        unfinished = operation;
        break;
      }
      sink.accept(
          new Scoreboard.Checked(
              operation,
              outputs,
              accepted,
              arrived == 0 ? -1 : seen.cycle(beatsOut),
              reference.spared()));
      operations++;
      beatsOut += arrived;
    }
    reference = loaded.upTo(Long.MAX_VALUE, reference);
    cycles = outcome.lastCycle() + 1;
    Optional<String> violation = outcome.violation(design.module());
    if (violation.isPresent()) {
      String waiting = unfinished == null ? "" : "; next due is " + describe(unfinished);
      throw new Disagreement(
          violation.get() + " (cycle " + outcome.lastCycle() + waiting + ")", outcome.lastCycle());
    }
  }

  /** The model's answer, once the beats that have arrived are seen to carry it. */
  private long[] agreed(
      Operation operation, long number, Outcome.Log seen, int firstBeat, int beats) {
    long[] answer = reference.answer(operation);
    Optional<Comparison.Difference> difference =
        comparison.firstDifference(
            design.portMap().output(operation, answer, number), seen, firstBeat, beats);
    if (difference.isPresent()) {
      Comparison.Difference wrong = difference.get();
      long cycle = seen.cycle(firstBeat + wrong.beat());
      String where = operation.outputBeats() == 1 ? "" : " in beat " + wrong.beat();
      throw new Disagreement(
          "%s: expected %s%s, got %s (cycle %s)"
              .formatted(describe(operation), wrong.expected(), where, wrong.got(), cycle),
          cycle);
    }
    return answer;
  }

  /** Names the operation that is being checked. */
  String describe(Operation operation) {
    int main = streams.size() - 1;
    return "operation "
        + operations
        + (main < 0 ? "" : " with " + streams.get(main).describe(operation.input(main)));
  }
}
