package org.dithergen.verify;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.dithergen.hdl.Port;
import org.dithergen.hdl.Shape;
import org.dithergen.sim.Simulation;
import org.dithergen.sim.StreamFields;
import org.dithergen.sim.StreamVectors;
import org.dithergen.sim.TransactionCheck;
import org.dithergen.sim.driver.Episode;
import org.dithergen.sim.driver.Outcome;
import org.dithergen.sim.driver.Traffic;

/** Plays a user's module its vectors, again and again, on one simulation. */
final class Playback {
  /** The cycles for which more output is awaited, besides twice the longest wait. */
  private static final long LINGER = 256;

  private static final int DEEPEST_STALL_BITS = 14;
  private static final int LONGEST_GAP_BITS = 10;

  private final ModuleUnderTest dut;
  private final Simulation simulation;
  private final List<StreamVectors> vectors;
  private final TransactionCheck check;
  private final CycleVectors plain;
  private final Resets resets;
  private final long[] beatsOut;
  private long longestWait;
  private long length;

  /** How many have run, the reset at power-up included. */
  private long cycles = 1;

  private int round;

  Playback(ModuleUnderTest dut, Simulation simulation, long seed) {
    this.dut = dut;
    this.simulation = simulation;
    vectors = dut.vectors(seed);
    check = new TransactionCheck(dut.rtl().top(), vectors, dut.held(), dut.hangsAfter());
    plain = vectors.isEmpty() ? dut.cycles(seed) : new CycleVectors(List.of());
    beatsOut = new long[(int) vectors.stream().filter(stream -> !stream.isInput()).count()];
    resets =
        new Resets(
            dut.rtl(),
            dut.axi() ? Resets.handshakes(dut.rtl(), true) : List.of(),
            simulation.session());
    longestWait = dut.longestWait();
    length = plain.cycles().size();
  }

  /** How many different ways {@link #whole} has to stall. */
  int ways() {
    return vectors.isEmpty() ? 1 : Traffic.ALL.size();
  }

  /** The pass at full rate has shown how long a slow side's pauses must be. */
  private Episode.Stalls stalls(Traffic traffic) {
    int slow = Math.min(LONGEST_GAP_BITS, Shape.bitsFor(longestWait) + 3);
    return traffic.stalls(
        slow, Math.max(slow, Math.min(DEEPEST_STALL_BITS, Shape.bitsFor(length))));
  }

  /** Plays everything from a reset on, with the stalls of this number. */
  void whole(int way) {
    play(way, 0);
  }

  /** Plays a part, of a length that is log-uniform, and leaves the module wherever it then is. */
  void cutShort(SplittableRandom random) {
    play(
        random.nextInt(ways()), Math.max(1, (long) Math.pow((double) length, random.nextDouble())));
  }

  private void play(int way, long cutAfter) {
    if (round++ == 0) {
      playFromReset(way, cutAfter);
    } else {
      resets.before(
          round,
          taken -> {
            cycles += taken;
            playFromReset(way, cutAfter);
          });
    }
  }

  private void playFromReset(int way, long cutAfter) {
    if (vectors.isEmpty()) {
      int count = (int) (cutAfter == 0 ? length : cutAfter);
      plain.play(simulation, dut.rtl().top(), count, cycles);
      cycles += count;
      return;
    }
    Traffic traffic = Traffic.numbered(way);
    Outcome outcome = check.play(simulation, stalls(traffic), LINGER + 2 * longestWait, cutAfter);
    Optional<TransactionCheck.Fault> fault =
        check.fault(outcome).filter(found -> !isStarved(outcome));
    if (fault.isPresent()) {
      throw new Disagreement(
          traffic + ": " + fault.get().text() + noisyInputs(), fault.get().cycle());
    }
    if (way == 0 && cutAfter == 0) {
      MeasuredTiming timing = MeasuredTiming.of(outcome, cycles - 1);
      longestWait = Math.max(longestWait, timing.longestWait());
      length = timing.cycles();
    }
    cycles = outcome.lastCycle() + 1;
    Arrays.setAll(
        beatsOut, index -> Math.max(beatsOut[index], outcome.outputs().get(index).count()));
    if (outcome.ending() == Outcome.Ending.COMPLETE && !dut.settled().isEmpty()) {
      Map<Port, BigInteger> idle = new LinkedHashMap<>(dut.held());
      idle.putAll(dut.settled());
      new CycleVectors(List.of(idle)).play(simulation, dut.rtl().top(), 1, cycles++);
    }
  }

  /** Made-up beats need not come in the proportion that a module takes them in. */
  private boolean isStarved(Outcome outcome) {
    List<StreamVectors> inputs = vectors.stream().filter(StreamVectors::isInput).toList();
    return outcome.ending() == Outcome.Ending.HUNG
        && !dut.golden().hasStimulus()
        && IntStream.range(0, inputs.size())
            .anyMatch(
                index -> outcome.accepted().get(index).count() == inputs.get(index).words().size());
  }

  private String noisyInputs() {
    List<String> names =
        dut.rtl().top().plainPorts().stream()
            .filter(port -> port.isInput() && !dut.golden().held().containsKey(port.name()))
            .map(Port::name)
            .toList();
    return names.isEmpty()
        ? ""
        : "; the inputs " + names + " carry noise, unless the package holds them";
  }

  String simulator() {
    return simulation.simulator();
  }

  long cycles() {
    return cycles;
  }

  /** For each stream, in their order, the beats that it was given or the most that it gave. */
  Map<StreamFields, Long> beats() {
    Map<StreamFields, Long> beats = new LinkedHashMap<>();
    int output = 0;
    for (StreamVectors stream : vectors) {
      beats.put(stream.layout(), stream.isInput() ? stream.words().size() : beatsOut[output++]);
    }
    return beats;
  }

  /** What one whole pass counts for: its beats in, or else its beats out, or else its cycles. */
  long operations() {
    ToLongFunction<Boolean> sum =
        inputs ->
            beats().entrySet().stream()
                .filter(stream -> stream.getKey().isInput() == inputs)
                .mapToLong(Map.Entry::getValue)
                .sum();
    return Math.max(
        1,
        vectors.isEmpty()
            ? length
            : sum.applyAsLong(true) > 0 ? sum.applyAsLong(true) : sum.applyAsLong(false));
  }
}
