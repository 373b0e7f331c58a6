package org.dithergen.verify;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.PortMap;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.PortStream;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Port;
import org.dithergen.random.SeedHash;
import org.dithergen.sim.MismatchError;
import org.dithergen.sim.Simulation;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.Testbench;
import org.dithergen.sim.driver.Episode;
import org.dithergen.sim.driver.Noise;
import org.dithergen.sim.driver.Outcome;

/**
 * Plays operations on a running simulation and compares every output with the model. A few batches
 * are under way at once, so that the simulator works while the model does.
 */
public final class Scoreboard implements AutoCloseable {
  private static final int BATCHES_AHEAD = 2;
  private static final int BATCH_CYCLES = 1 << 17;
  private static final int BATCH_OPERATIONS = 1 << 13;

  private final DesignUnderTest dut;
  private final Design design;
  private final Design modelled;
  private final List<Channel> inputs;
  private final List<PortStream> streams;
  private final PortMap portMap;
  private final Comparison comparison;
  private final Simulation simulation;
  private final long seed;
  private final int ahead;
  private final Deque<Runnable> pending = new ArrayDeque<>();
  private final PortEntropy entropy;
  private Behaviour.Reference reference;
  private Map<Port, BigInteger> held = Map.of();
  private Optional<BigInteger> heldWhenChecked = Optional.empty();
  private long submitted;
  private long operations;
  private long cycles;

  /** An operation whose outputs agree with the model. */
  public static final class Checked {
    public final Operation operation;
    public final long[] outputs;

    /** The cycle of its first beat in; for a source, of its first beat out. */
    public final long accepted;

    /** The cycle of its first beat out; -1 if it has none. */
    public final long answered;

    final Behaviour.Spared spared;

    private Checked(
        Operation operation,
        long[] outputs,
        long accepted,
        long answered,
        Behaviour.Spared spared) {
      this.spared = spared;
      this.operation = operation;
      this.outputs = outputs;
      this.accepted = accepted;
      this.answered = answered;
    }
  }

  /** Starts the testbench, which must have this seed. */
  public Scoreboard(DesignUnderTest dut, Testbench bench, long seed) {
    this(dut, dut.design(), new Verifier.Start(bench, seed, false));
  }

  /** The same where the testbench sets a parameter, so that the model is another design's. */
  Scoreboard(DesignUnderTest dut, Design modelled, Verifier.Start start) {
    this.dut = dut;
    this.modelled = modelled;
    this.design = dut.design();
    this.inputs = design.inputs();
    this.streams = design.protocol().inputs();
    this.portMap = design.portMap();
    this.comparison = new Comparison(design);
    this.seed = start.seed();
    // A repeat checks each batch before the next starts, so that the failure leaves its waveform
    // whole.
    this.ahead = start.repeated() ? 0 : BATCHES_AHEAD;
    this.entropy = new PortEntropy(design, this::entropyWord);
    this.reference = freshReference();
    this.simulation = guarded(start.bench()::start);
  }

  public static Scoreboard open(Design design, Simulator simulator) {
    return open(DesignUnderTest.of(design), simulator);
  }

  public static Scoreboard open(DesignUnderTest dut, Simulator simulator) {
    long seed = dut.design().seed();
    return new Scoreboard(dut, dut.rtl().testbench(simulator, seed), seed);
  }

  private long entropyWord(long cycle, long word) {
    return heldWhenChecked.isPresent()
        ? heldWhenChecked.get().shiftRight((int) word * Long.SIZE).longValue()
        : Noise.word(seed, cycle, (int) word);
  }

  private Behaviour.Reference freshReference() {
    entropy.forget();
    return design.hasEntropyPort() ? design.behaviour().reference(entropy) : modelled.reference();
  }

  /** How many operations make a batch that keeps the simulator busy and memory flat. */
  public int batchSize() {
    return batchSize(dut);
  }

  static int batchSize(DesignUnderTest dut) {
    int ports =
        dut.design().protocol().streams().stream().mapToInt(stream -> stream.fields().size()).sum();
    return Math.max(
        1, Math.min(BATCH_OPERATIONS * 4 / Math.max(4, ports), BATCH_CYCLES / dut.usualInterval()));
  }

  /** After how many cycles with no transfer the design counts as hung. */
  private static long patience(DesignUnderTest dut) {
    return 4L * (dut.latency() + dut.interval())
        + 256
        + (dut.design().seedStream().isPresent() ? SeedHash.CYCLES : 0);
  }

  /** Plays every operation at full rate. */
  public void playAll(Iterator<Operation> all, Consumer<Checked> sink) {
    while (all.hasNext()) {
      List<Operation> batch = new ArrayList<>();
      for (int room = batchSize(); room > 0 && all.hasNext(); room--) {
        batch.add(all.next());
      }
      play(batch, Episode.Stalls.NONE, 0, 0, sink);
    }
  }

  /**
   * Queues a batch; {@link Episode} explains linger and cutAfter. A cut must be followed by a
   * reset.
   */
  void play(
      List<Operation> batch,
      Episode.Stalls stalls,
      long linger,
      long cutAfter,
      Consumer<Checked> sink) {
    play(batch, new long[0], stalls, linger, cutAfter, sink);
  }

  /** The same with seeds on offer meanwhile. Each holds from wherever the design takes it. */
  void play(
      List<Operation> batch,
      long[] seeds,
      Episode.Stalls stalls,
      long linger,
      long cutAfter,
      Consumer<Checked> sink) {
    List<Episode.Beats> beats = new ArrayList<>(inputs.stream().map(Episode.Beats::new).toList());
    int expected = 0;
    long first = submitted;
    for (int stream = 0; stream < beats.size(); stream++) {
      Episode.Beats own = beats.get(stream);
      long number = first;
      for (Operation operation : batch) {
        own.addAll(portMap.input(stream, operation, number++, true));
      }
    }
    for (Operation operation : batch) {
      expected += operation.outputBeats();
    }
    submitted += batch.size();
    design
        .seedStream()
        .map(Episode.Beats::new)
        .ifPresent(
            own -> {
              own.addAll(seeds);
              beats.add(own);
            });

    Episode episode =
        new Episode(
            beats,
            List.of(expected),
            inputs.isEmpty(),
            held,
            stalls,
            patience(dut),
            linger,
            cutAfter);
    guardedStep(() -> simulation.session().submit(episode));
    pending.add(() -> check(batch, seeds, first, guarded(simulation.session()::collect), sink));
    while (pending.size() > ahead) {
      pending.remove().run();
    }
  }

  /** Resets the hardware and the model after the batches so far. */
  public void reset() {
    simulation.reset();
    pending.add(() -> reference = freshReference());
  }

  /**
   * The same with the kind of reset that has this number; then it does some work, which is told its
   * first cycle, and checks all of it.
   */
  void afterReset(int round, LongConsumer work) {
    finish();
    Resets resets =
        new Resets(
            dut.rtl(),
            Resets.handshakes(dut.rtl(), portMap.axi().isPresent()),
            simulation.session());
    guardedStep(
        () ->
            resets.before(
                round,
                taken -> {
                  reference = freshReference();
                  work.accept(cycles + taken);
                  finish();
                }));
  }

  /** Keeps one value on the entropy port for the batches that follow. */
  public void holdEntropy(BigInteger value) {
    held = Map.of(design.entropyPort().orElseThrow(), value);
    pending.add(() -> heldWhenChecked = Optional.of(value));
  }

  /** Checks what is still under way. */
  public void finish() {
    while (!pending.isEmpty()) {
      pending.remove().run();
    }
  }

  /** The model, which within a sink has just answered the operation that the sink receives. */
  public Behaviour.Reference model() {
    return reference;
  }

  /** Names the operation that a sink is receiving. */
  String describe(Checked checked) {
    return describe(checked.operation);
  }

  /** How many operations have passed. */
  long operations() {
    return operations;
  }

  public long cycles() {
    return cycles;
  }

  public String simulator() {
    return simulation.simulator();
  }

  private void check(
      List<Operation> batch,
      long[] seeds,
      long firstNumber,
      Outcome outcome,
      Consumer<Checked> sink) {
    LoadedSeeds loaded = new LoadedSeeds(design, seeds, outcome);
    Outcome.Log seen = outcome.outputs().get(0);
    int main = inputs.size() - 1;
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
          new Checked(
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
            portMap.output(operation, answer, number), seen, firstBeat, beats);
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

  private String describe(Operation operation) {
    int main = inputs.size() - 1;
    return "operation "
        + operations
        + (main < 0 ? "" : " with " + streams.get(main).describe(operation.input(main)));
  }

  @Override
  public void close() {
    guardedStep(simulation::close);
  }

  /** A check in the Verilog that fails is a disagreement like any other. */
  private static <T> T guarded(Supplier<T> work) {
    try {
      return work.get();
    } catch (MismatchError failure) {
      throw new Disagreement(String.valueOf(failure.getMessage()), failure.cycle());
    }
  }

  private static void guardedStep(Runnable work) {
    guarded(
        () -> {
          work.run();
          return work;
        });
  }
}
