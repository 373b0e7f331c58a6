package org.dithergen.verify;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.PortMap;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Port;
import org.dithergen.random.SeedHash;
import org.dithergen.sim.MismatchError;
import org.dithergen.sim.Simulation;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.Testbench;
import org.dithergen.sim.driver.Episode;

/**
 * Plays operations on a running simulation and compares every output with the model. A few batches
 * are under way at once, so that the simulator works while the model does.
 */
public final class Scoreboard implements AutoCloseable {
  private static final int BATCHES_AHEAD = 2;

  private final DesignUnderTest dut;
  private final Design design;
  private final List<Channel> inputs;
  private final PortMap portMap;
  private final OutcomeCheck judge;
  private final Simulation simulation;
  private final int ahead;
  private final Deque<Runnable> pending = new ArrayDeque<>();
  private Map<Port, BigInteger> held = Map.of();
  private long submitted;

  /** An operation whose outputs agree with the model. */
  public static final class Checked {
    public final Operation operation;
    public final long[] outputs;

    /** The cycle of its first beat in; for a source, of its first beat out. */
    public final long accepted;

    /** The cycle of its first beat out; -1 if it has none. */
    public final long answered;

    final Behaviour.Spared spared;

    Checked(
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
    this.design = dut.design();
    this.inputs = design.inputs();
    this.portMap = design.portMap();
    // A repeat checks each batch before the next starts, so that the failure leaves its waveform
    // whole.
    this.ahead = start.repeated() ? 0 : BATCHES_AHEAD;
    this.judge = new OutcomeCheck(design, modelled, start.seed());
    this.simulation = guarded(start.bench()::start);
  }

  public static Scoreboard open(Design design, Simulator simulator) {
    return open(DesignUnderTest.of(design), simulator);
  }

  public static Scoreboard open(DesignUnderTest dut, Simulator simulator) {
    long seed = dut.design().seed();
    return new Scoreboard(dut, dut.rtl().testbench(simulator, seed), seed);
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
      for (int room = Batches.largest(dut); room > 0 && all.hasNext(); room--) {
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
    pending.add(
        () -> judge.check(batch, seeds, first, guarded(simulation.session()::collect), sink));
    while (pending.size() > ahead) {
      pending.remove().run();
    }
  }

  /** Resets the hardware and the model after the batches so far. */
  public void reset() {
    simulation.reset();
    pending.add(judge::restart);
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
                  judge.restart();
                  work.accept(cycles() + taken);
                  finish();
                }));
  }

  /** Keeps one value on the entropy port for the batches that follow. */
  public void holdEntropy(BigInteger value) {
    HeldEntropy entropy = new HeldEntropy(design.entropyPort().orElseThrow(), value);
    held = Map.of(entropy.port(), value);
    pending.add(() -> judge.hold(entropy));
  }

  /** Checks what is still under way. */
  public void finish() {
    while (!pending.isEmpty()) {
      pending.remove().run();
    }
  }

  /** The model, which within a sink has just answered the operation that the sink receives. */
  public Behaviour.Reference model() {
    return judge.model();
  }

  /** Names the operation that a sink is receiving. */
  String describe(Checked checked) {
    return judge.describe(checked.operation);
  }

  /** How many operations have passed. */
  long operations() {
    return judge.operations();
  }

  public long cycles() {
    return judge.cycles();
  }

  public String simulator() {
    return simulation.simulator();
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
