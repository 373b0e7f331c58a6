package org.dithergen.verify;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.DrawGroups;
import org.dithergen.catalog.contract.ErrorTally;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.Testbench;
import org.dithergen.sim.Traffic;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Progress;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;

/**
 * Checks hardware against its model and its bounds: a long run under changing stalls, and then
 * short ones from other power-up states, with resets in mid-operation, and last those that are
 * aimed at rare draws.
 */
public final class Verification implements Verifier {
  private static final int POWER_UPS = 3;
  private static final int RESETS = 24;
  private static final long MOST_BY_DEFAULT = 100_000;

  private final DesignUnderTest dut;
  private final Simulator simulator;
  private final long seed;
  private final OptionalLong given;
  private final List<ExtremeSeed.Wanted> aims;
  private long count;
  private int jobs = 1;
  private Optional<Path> coverage = Optional.empty();

  /**
   * The run that is under way or has failed: 0 is the main one, further jobs follow the short ones,
   * and the aimed ones count down from -1.
   */
  private int lastRun;

  /**
   * What a verification that passed has seen.
   *
   * @param operations those of the long run, which the errors are from
   * @param jobs how many simulators shared them
   * @param exhaustive whether they included every combination of operands
   * @param seeds the other values that SEED was given
   * @param bounds what the results were held to
   * @param seconds what the runs took, builds excluded
   */
  public record Report(
      Design design,
      String simulator,
      long operations,
      int jobs,
      boolean exhaustive,
      long cycles,
      long resets,
      List<Long> seeds,
      ErrorTally errors,
      String bounds,
      double seconds)
      implements Passed {
    @Override
    public Table table() {
      Table table =
          new Table()
              .row("simulator", simulator + (jobs == 1 ? "" : ", " + jobs + " side by side"));
      table.row(
          "operations",
          operations
              + (exhaustive ? ", with every combination of operands" : "")
              + "; then "
              + resets
              + " resets in mid-operation");
      if (!seeds.isEmpty()) {
        table.row(
            "other seeds",
            seeds.stream().map(value -> "0x" + Long.toHexString(value)).collect(joining(", "))
                + "; aimed at extreme draws");
      } else if (!design.generators().isEmpty()) {
        table.row("not checked", "other seeds, since the top has no parameter SEED");
      }
      long needed = design.behaviour().drawGroups().toSeeOneEnd() * jobs;
      if (operations < needed) {
        table.row(
            "not checked", "the step from one block to the next, which takes --count " + needed);
      }
      long forAllTraffic = (long) Batches.LEAST * Traffic.ALL.size() * jobs;
      if (operations < forAllTraffic) {
        table.row(
            "not checked", "some kinds of traffic; --count " + forAllTraffic + " has them all");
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
    this.given = count;
    this.aims = AimedRun.kinds(dut);
    this.count = checked(count.orElseGet(this::usualCount));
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
    DrawGroups drawGroups = dut.design().behaviour().drawGroups();
    // However many channels there are, Verilator can afford to see each twice.
    long mostForBlocks =
        Math.max(
            cycles, simulator == Simulator.VERILATOR ? drawGroups.toSeeASecondPass() / size : 0);
    affordable = Math.max(affordable, Math.min(drawGroups.toSeeOneEnd(), mostForBlocks));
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
  public Verification jobs(int simulators) {

    count = given.orElseGet(() -> usualCount() * simulators);
    jobs = (int) Math.min(simulators, count);
    return this;
  }

  @Override
  public Report run() {
    List<RunPart.Passed> parts = longRun();
    BoundsCheck bounds = parts.get(0).bounds();
    parts.stream().skip(1).forEach(part -> bounds.include(part.bounds()));
    long cycles = parts.stream().mapToLong(RunPart.Passed::cycles).sum();
    long nanos =
        parts.stream().mapToLong(RunPart.Passed::ended).max().orElseThrow()
            - parts.stream().mapToLong(RunPart.Passed::started).min().orElseThrow();
    String name = "";
    int runs = runs(simulator);
    for (lastRun = 1; lastRun < runs; lastRun++) {
      try (Scoreboard scoreboard = new Scoreboard(dut, bench(lastRun), seed + lastRun)) {
        long start = System.nanoTime();
        interruptedRuns(scoreboard, bounds);
        nanos += System.nanoTime() - start;
        name = scoreboard.simulator();
        cycles += scoreboard.cycles();
      }
    }
    List<Long> seeds = new ArrayList<>();
    for (lastRun = -1; lastRun >= -aims.size(); lastRun--) {
      AimedRun aimed = aimedRun();
      // Coverage is counted by a module's parameters too, so another seed's could not be added.
      Testbench bench =
          aimed.seed().isPresent()
              ? dut.rtl().testbench(simulator, seed + lastRun)
              : bench(lastRun);
      try (Scoreboard scoreboard = aimed.open(bench, seed + lastRun)) {
        long start = System.nanoTime();
        aimed.play(scoreboard, bounds, effort());
        nanos += System.nanoTime() - start;
        cycles += scoreboard.cycles();
      }
      aimed.seed().ifPresent(seeds::add);
    }
    bounds.checkBias();
    boolean exhaustive = dut.design().behaviour().space() <= count;
    return new Report(
        dut.design(),
        name,
        count,
        jobs,
        exhaustive,
        cycles,
        (runs - 1L) * resets() + sweptCycles(),
        seeds,
        bounds.errors(),
        bounds.summary(),
        nanos / 1e9);
  }

  private AimedRun aimedRun() {
    return new AimedRun(dut, aims.get(-1 - lastRun), seed + lastRun);
  }

  /** Together the aimed runs ask as much of the model as a main run of at most the usual length. */
  private long effort() {
    return Math.min(count, usualCount()) / aims.size();
  }

  private Testbench bench(int run) {
    Testbench bench = dut.rtl().testbench(simulator, seed + run);
    coverage.ifPresent(folder -> bench.coverage(folder.resolve(run + ".dat")));
    return bench;
  }

  private int runOf(int job) {
    return job == 0 ? 0 : runs(simulator) + job - 1;
  }

  private RunPart part(int job, AtomicLong lastBatch) {
    return new RunPart(dut, seed + runOf(job), job, jobs, count, lastBatch);
  }

  /** Of several failures the one in the earliest batch counts, so that a repeat shows the same. */
  private List<RunPart.Passed> longRun() {
    AtomicLong lastBatch = new AtomicLong(Long.MAX_VALUE);
    Function<Integer, RunPart.Ending> play = job -> part(job, lastBatch).run(bench(runOf(job)));
    List<RunPart.Ending> endings =
        jobs == 1
            ? List.of(play.apply(0))
            : Progress.silent()
                .mapQuietly("", IntStream.range(0, jobs).boxed().toList(), jobs, play);
    Optional<RunPart.Failed> failed =
        endings.stream()
            .filter(RunPart.Failed.class::isInstance)
            .map(RunPart.Failed.class::cast)
            .min(Comparator.comparingLong(RunPart.Failed::batch));
    if (failed.isPresent()) {
      lastRun = runOf(failed.get().job());
      Disagreement fault = failed.get().fault();
      throw jobs == 1
          ? fault
          : new Disagreement(
              "in job " + (failed.get().job() + 1) + ", " + fault.getMessage(), fault.cycle());
    }
    return endings.stream().map(RunPart.Passed.class::cast).toList();
  }

  @Override
  public boolean replay(Disagreement failure, Path waveform) {
    long before = Math.min(20_000, 2L * (dut.latency() + dut.interval()) + 50);
    Testbench bench =
        dut.rtl()
            .testbench(simulator, seed + lastRun)
            .waveform(waveform, Math.max(0, failure.cycle() - before), failure.cycle() + 20);
    Optional<AimedRun> aimed = lastRun < 0 ? Optional.of(aimedRun()) : Optional.empty();
    try (Scoreboard scoreboard =
        aimed.isPresent()
            ? aimed.get().open(bench, seed + lastRun)
            : new Scoreboard(dut, bench, seed + lastRun)) {
      scoreboard.inStep();
      OptionalInt job = IntStream.range(0, jobs).filter(each -> runOf(each) == lastRun).findFirst();
      if (aimed.isPresent()) {
        aimed.get().play(scoreboard, new BoundsCheck(dut), effort());
      } else if (job.isPresent()) {
        part(job.getAsInt(), new AtomicLong(Long.MAX_VALUE)).replay(scoreboard);
      } else {
        interruptedRuns(scoreboard, new BoundsCheck(dut));
      }
      return false;
    } catch (Disagreement again) {
      return again.cycle() == failure.cycle();
    }
  }

  private void interruptedRuns(Scoreboard scoreboard, BoundsCheck bounds) {
    InterruptedRun run = new InterruptedRun(dut, scoreboard, bounds, seed, lastRun);
    run.play(resets(), Math.min(Scoreboard.batchSize(dut), effort() / 8));
    // Most happens at an operation's two ends, so the cuts go inwards from those.
    run.sweep(
        LongStream.range(0, sweptCycles())
            .filter(index -> index % (runs(simulator) - 1) == lastRun - 1)
            .map(index -> index % 2 == 0 ? 1 + index / 2 : dut.latency() + 2 - index / 2));
  }

  /** In how many of an operation's cycles a reset is tried. */
  private long sweptCycles() {
    return Math.min(dut.latency() + 2L, effort() / 4);
  }

  /** In each run from another power-up state. Together they have every kind. */
  private int resets() {
    return (int) Math.max(Resets.KINDS / (runs(simulator) - 1), Math.min(RESETS, count / 16));
  }
}
