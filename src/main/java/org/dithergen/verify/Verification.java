package org.dithergen.verify;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Blocks;
import org.dithergen.catalog.contract.ErrorTally;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.hdl.Shape;
import org.dithergen.sim.Episode;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.Testbench;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;

/**
 * Checks hardware against its model and its bounds: a long run under changing stalls, and then
 * short ones from other power-up states, with resets in mid-operation.
 */
public final class Verification implements Verifier {
  private static final int POWER_UPS = 3;
  private static final int RESETS = 24;
  private static final int LEAST_BATCHES = 8;
  private static final long MOST_BY_DEFAULT = 100_000;

  private final DesignUnderTest dut;
  private final Simulator simulator;
  private final long seed;
  private final long count;
  private final int slowBits;
  private Optional<Path> coverage = Optional.empty();
  private int lastRun;

  /**
   * What a verification that passed has seen.
   *
   * @param operations those of the long run, which the errors are from
   * @param exhaustive whether they included every combination of operands
   * @param bounds what the results were held to
   * @param seconds what the runs took, builds excluded
   */
  public record Report(
      Design design,
      String simulator,
      long operations,
      boolean exhaustive,
      long cycles,
      int resets,
      ErrorTally errors,
      String bounds,
      double seconds)
      implements Passed {
    @Override
    public Table table() {
      Table table = new Table().row("simulator", simulator);
      table.row(
          "operations",
          operations
              + (exhaustive ? ", with every combination of operands" : "")
              + "; then "
              + resets
              + " resets in mid-operation");
      long needed = design.behaviour().blocks().toSeeOneEnd();
      if (operations < needed) {
        table.row(
            "not checked", "the step from one block to the next, which takes --count " + needed);
      }
      table.row("cycles", cycles + " in " + Spelling.number(seconds, 3) + " s");
      if (errors.count() > 1 && design.bounds().isPresent()) {
        String unit = design.bounds().get().unit();
        table.row(
            "bias",
            Spelling.number(errors.bias(), 3)
                + " +/- "
                + Spelling.number(errors.biasError(), 2)
                + " "
                + unit,
            theory(errors.expectedBias()));
        table.row(
            "MSE",
            Spelling.number(errors.mse(), 4) + " " + unit + "^2",
            theory(errors.expectedMse()));
        table.row(
            "worst error",
            Spelling.number(errors.worst(), 3) + " " + unit,
            "(all three from " + errors.count() + " results of uniform operands)");
      }
      return bounds.isEmpty() ? table : table.row("bounds held", bounds);
    }

    private static String theory(double value) {
      return Double.isNaN(value)
          ? "theory: no closed form"
          : "theory: " + Spelling.number(value, 4);
    }
  }

  /** Prepares a run of so many operations, or else of as many as take a second or two. */
  public Verification(DesignUnderTest dut, Simulator simulator, long seed, OptionalLong count) {
    this.dut = dut;
    this.simulator = simulator;
    this.seed = seed;
    this.count = checked(count.orElseGet(this::usualCount));
    this.slowBits = Shape.bitsFor((long) dut.latency() + dut.interval()) + 2;
  }

  static long checked(long count) {
    if (count < 1) {
      throw new SpecException("count must be at least 1, not " + count);
    }
    return count;
  }

  /** The main one, and those from other power-up states. */
  static int runs(Simulator simulator) {
    return 1 + (simulator == Simulator.VERILATOR ? POWER_UPS : 1);
  }

  private long usualCount() {
    // Larger designs simulate more slowly.
    long size = Math.max(1, dut.design().ownPorts() / 8);
    long cycles = (simulator == Simulator.VERILATOR ? 4_000_000 : 40_000) / size;
    long affordable = Math.max(4, Math.min(MOST_BY_DEFAULT, cycles / dut.interval()));
    Blocks blocks = dut.design().behaviour().blocks();
    // However many channels there are, Verilator can afford to see each twice.
    long mostForBlocks =
        Math.max(cycles, simulator == Simulator.VERILATOR ? blocks.toSeeASecondPass() / size : 0);
    affordable = Math.max(affordable, Math.min(blocks.toSeeOneEnd(), mostForBlocks));
    double space = dut.design().behaviour().space();
    return space <= 5.0 * affordable ? Math.max(affordable, (long) space) : affordable;
  }

  public long count() {
    return count;
  }

  @Override
  public Verification coverage(Path folder) {
    coverage = Optional.of(folder);
    return this;
  }

  @Override
  public Report run() {
    BoundsCheck bounds = new BoundsCheck(dut);
    String name = "";
    long cycles = 0;
    long nanos = 0;
    int runs = runs(simulator);
    for (lastRun = 0; lastRun < runs; lastRun++) {
      Testbench bench = dut.rtl().testbench(simulator, seed + lastRun);
      coverage.ifPresent(folder -> bench.coverage(folder.resolve(lastRun + ".dat")));
      try (Scoreboard scoreboard = new Scoreboard(dut, bench, seed + lastRun)) {
        long start = System.nanoTime();
        play(scoreboard, bounds);
        nanos += System.nanoTime() - start;
        name = scoreboard.simulator();
        cycles += scoreboard.cycles();
      }
    }
    bounds.checkBias();
    boolean exhaustive = dut.design().behaviour().space() <= count;
    return new Report(
        dut.design(),
        name,
        count,
        exhaustive,
        cycles,
        (runs - 1) * resets(),
        bounds.errors(),
        bounds.summary(),
        nanos / 1e9);
  }

  @Override
  public boolean replay(Disagreement failure, Path waveform) {
    long before = Math.min(20_000, 2L * (dut.latency() + dut.interval()) + 50);
    Testbench bench =
        dut.rtl()
            .testbench(simulator, seed + lastRun)
            .waveform(waveform, Math.max(0, failure.cycle() - before), failure.cycle() + 20);
    try (Scoreboard scoreboard = new Scoreboard(dut, bench, seed + lastRun)) {
      scoreboard.inStep();
      play(scoreboard, new BoundsCheck(dut));
      return false;
    } catch (Disagreement again) {
      return again.cycle() == failure.cycle();
    }
  }

  private void play(Scoreboard scoreboard, BoundsCheck bounds) {
    SplittableRandom random = new SplittableRandom(seed + lastRun);
    if (lastRun == 0) {
      longRun(scoreboard, random, bounds);
    } else {
      interruptedRuns(scoreboard, random, checked -> bounds.check(scoreboard, checked));
    }
    scoreboard.finish();
  }

  private void longRun(Scoreboard scoreboard, SplittableRandom random, BoundsCheck bounds) {
    Supplier<Operation> stimulus = dut.design().behaviour().stimulus(random, count);
    long size =
        Math.min(scoreboard.batchSize(), Math.max(4, (count + LEAST_BATCHES - 1) / LEAST_BATCHES));
    Consumer<Scoreboard.Checked> tally = checked -> bounds.checkAndTally(scoreboard, checked);
    int batch = 0;
    for (long left = count; left > 0; left -= size, batch++) {
      List<Operation> operations = take(stimulus, Math.min(size, left));
      scoreboard.play(
          operations,
          stalls(batch),
          left <= size ? linger() : 0,
          0,
          batch == 0 ? tally.andThen(new TimingCheck(dut)) : tally);
    }
  }

  /** Each round checks a few operations after a reset, and then cuts the next few short. */
  private void interruptedRuns(
      Scoreboard scoreboard, SplittableRandom random, Consumer<Scoreboard.Checked> sink) {
    long span = dut.latency() + 3L * dut.interval() + 8;
    for (int round = 0; round <= resets(); round++) {
      Supplier<Operation> stimulus = dut.design().behaviour().stimulus(random, 1);
      scoreboard.play(
          take(stimulus, 2), stalls(round + lastRun), round % 4 == 0 ? linger() : 0, 0, sink);
      if (round < resets()) {
        scoreboard.play(
            take(stimulus, 4 + span / dut.interval()),
            stalls(random.nextInt(4)),
            0,
            random.nextLong(1, span),
            sink);
        scoreboard.reset();
      }
    }
  }

  private int resets() {
    return (int) Math.max(1, Math.min(RESETS, count / 16));
  }

  private long linger() {
    return (long) dut.latency() + dut.interval() + 16;
  }

  /**
   * Full rate, short stalls, stalls longer than an operation, and those with ready waiting for
   * valid.
   */
  private Episode.Stalls stalls(int batch) {
    return switch (batch % 4) {
      case 0 -> Episode.Stalls.NONE;
      case 1 -> new Episode.Stalls(2, slowBits, false);
      case 2 -> new Episode.Stalls(1, 2, false);
      default -> new Episode.Stalls(slowBits, slowBits, true);
    };
  }

  private static List<Operation> take(Supplier<Operation> stimulus, long count) {
    List<Operation> operations = new ArrayList<>();
    while (operations.size() < count) {
      operations.add(stimulus.get());
    }
    return operations;
  }
}
