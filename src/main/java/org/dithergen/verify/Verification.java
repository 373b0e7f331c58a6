package org.dithergen.verify;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.DrawGroups;
import org.dithergen.catalog.contract.ErrorTally;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.driver.Traffic;
import org.dithergen.support.Futures;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;

/**
 * Checks hardware against its model and its bounds: a long run under changing stalls, and then
 * short ones from other power-up states, with resets in mid-operation, those that are aimed at rare
 * draws, and last one with new seeds.
 */
public final class Verification extends Verifier {
  private static final long MOST_BY_DEFAULT = 100_000;

  private final DesignUnderTest dut;
  private final OptionalLong given;
  private final List<ExtremeSeed.Wanted> extremes;
  private long count;
  private int jobs = 1;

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
      design
          .seedStream()
          .ifPresent(
              stream ->
                  table.row(
                      "new seeds",
                      "on "
                          + stream.name()
                          + ", under every kind of traffic, and cut short by resets"));
      long needed = design.behaviour().drawGroups().toSeeOneEnd() * jobs;
      if (operations < needed) {
        table.row(
            "not checked", design.behaviour().describeKept() + ", which takes --count " + needed);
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
            "(all three from "
                + errors.count()
                + " results of "
                + design.behaviour().describeTypical()
                + ")");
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
    super(dut, simulator, seed);
    this.dut = dut;
    this.given = count;
    this.extremes = AimedRun.kinds(dut);
    this.count = checked(count.orElseGet(this::usualCount));
  }

  private long usualCount() {
    // Larger designs simulate more slowly.
    long size = Math.max(1, dut.design().ownPorts() / 8);
    long cycles = (simulator == Simulator.VERILATOR ? 4_000_000 : 40_000) / size;
    long affordable = Math.max(4, Math.min(MOST_BY_DEFAULT, cycles / dut.usualInterval()));
    DrawGroups drawGroups = dut.design().behaviour().drawGroups();
    // However many channels there are, Verilator can afford to see each twice.
    long mostForGroups =
        Math.max(
            cycles, simulator == Simulator.VERILATOR ? drawGroups.toSeeASecondPass() / size : 0);
    affordable = Math.max(affordable, Math.min(drawGroups.toSeeOneEnd(), mostForGroups));
    double space = dut.design().behaviour().space();
    return space <= 5.0 * affordable ? Math.max(affordable, (long) space) : affordable;
  }

  public long count() {
    return count;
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
    List<Took> others = new ArrayList<>();
    for (int number = 1; number <= powerUps(); number++) {
      int run = number;
      others.add(play(run, startWithCoverage(run), start -> interrupted(run, start, bounds)));
    }
    List<Long> seeds = new ArrayList<>();
    for (int index = 0; index < extremes.size(); index++) {
      int run = -1 - index;
      ExtremeSeed.Wanted aim = extremes.get(index);
      AimedRun aimed = new AimedRun(dut, aim, seed(run));
      // Coverage is counted by a module's parameters too, so another seed's could not be added.
      others.add(
          play(
              run,
              aimed.seed().isPresent() ? start(run) : startWithCoverage(run),
              start -> aimed(aimed, start, bounds)));
      aimed.seed().ifPresent(seeds::add);
    }
    if (dut.design().seedStream().isPresent()) {
      int run = -1 - extremes.size();
      others.add(play(run, startWithCoverage(run), start -> reseeded(start, bounds)));
    }
    bounds.checkBias();
    long nanos =
        parts.stream().mapToLong(RunPart.Passed::ended).max().orElseThrow()
            - parts.stream().mapToLong(RunPart.Passed::started).min().orElseThrow();
    return new Report(
        dut.design(),
        others.get(0).simulator,
        count,
        jobs,
        dut.design().behaviour().space() <= count,
        parts.stream().mapToLong(RunPart.Passed::cycles).sum()
            + others.stream().mapToLong(Took::cycles).sum(),
        (long) powerUps() * resets() + sweptCycles(),
        seeds,
        bounds.errors(),
        bounds.summary(),
        (nanos + others.stream().mapToLong(Took::nanos).sum()) / 1e9);
  }

  @Override
  long history() {
    return 2L * (dut.usualLatency() + dut.usualInterval()) + 50;
  }

  /** What a short run has cost, its build aside. */
  private record Took(String simulator, long cycles, long nanos) {}

  private Took timed(Design modelled, Start start, Consumer<Scoreboard> work) {
    try (Scoreboard scoreboard = new Scoreboard(dut, modelled, start)) {
      long began = System.nanoTime();
      work.accept(scoreboard);
      return new Took(scoreboard.simulator(), scoreboard.cycles(), System.nanoTime() - began);
    }
  }

  private Took aimed(AimedRun run, Start start, BoundsCheck bounds) {
    run.seed().ifPresent(value -> start.bench().parameter("SEED", value));
    return timed(run.modelled(), start, scoreboard -> run.play(scoreboard, bounds, effort()));
  }

  private Took reseeded(Start start, BoundsCheck bounds) {
    return timed(
        dut.design(),
        start,
        scoreboard ->
            new ReseededRun(dut, scoreboard, bounds, start.seed())
                .play(Math.min(Batches.largest(dut), effort() / 4)));
  }

  /** Together the aimed runs ask as much of the model as a main run of at most the usual length. */
  private long effort() {
    return Math.min(count, usualCount()) / extremes.size();
  }

  /** The first job is the run 0, and the others follow the runs from other power-up states. */
  private int runOf(int job) {
    return job == 0 ? 0 : powerUps() + job;
  }

  /** Of several failures the one in the earliest batch counts, so that a repeat shows the same. */
  private List<RunPart.Passed> longRun() {
    AtomicLong lastBatch = new AtomicLong(Long.MAX_VALUE);
    Function<Integer, RunPart.Ending> play =
        job -> new RunPart(dut, job, jobs, count, lastBatch).run(startWithCoverage(runOf(job)));
    List<RunPart.Ending> endings =
        jobs == 1
            ? List.of(play.apply(0))
            : Futures.map(IntStream.range(0, jobs).boxed().toList(), jobs, play);
    Optional<RunPart.Failed> failed =
        endings.stream()
            .filter(RunPart.Failed.class::isInstance)
            .map(RunPart.Failed.class::cast)
            .min(Comparator.comparingLong(RunPart.Failed::batch));
    if (failed.isPresent()) {
      int job = failed.get().job();

      remember(
          runOf(job), new RunPart(dut, job, jobs, count, new AtomicLong(Long.MAX_VALUE))::repeat);
      Disagreement fault = failed.get().fault();
      throw jobs == 1
          ? fault
          : new Disagreement("in job " + (job + 1) + ", " + fault.getMessage(), fault.cycle());
    }
    return endings.stream().map(RunPart.Passed.class::cast).toList();
  }

  private Took interrupted(int number, Start start, BoundsCheck bounds) {
    return timed(
        dut.design(),
        start,
        scoreboard -> {
          InterruptedRun run = new InterruptedRun(dut, scoreboard, bounds, start.seed(), number);
          run.play(resets(), Math.min(Batches.largest(dut), effort() / 8));
          // Most happens at an operation's two ends, so the cuts go inwards from those.
          run.sweep(
              LongStream.range(0, sweptCycles())
                  .filter(index -> index % powerUps() == number - 1)
                  .map(
                      index ->
                          index % 2 == 0 ? 1 + index / 2 : dut.usualLatency() + 2 - index / 2));
        });
  }

  /** In how many of an operation's cycles a reset is tried. */
  private long sweptCycles() {
    return Math.min(dut.usualLatency() + 2L, effort() / 4);
  }

  /** In each run from another power-up state. Together they have every kind. */
  private int resets() {
    return (int) Math.max(Resets.KINDS / powerUps(), Math.min(RESETS, count / 16));
  }
}
