package org.dithergen.verify;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.Testbench;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Table;

/**
 * Simulations that are ready to run. Each run has a number, and from that a power-up state and
 * noise of its own.
 */
public abstract sealed class Verifier permits Verification, Replay {
  /** The most resets in mid-operation in one run. */
  static final int RESETS = 24;

  private static final int POWER_UPS = 3;
  private static final long MOST_CYCLES_SHOWN = 20_000;
  private static final long CYCLES_SHOWN_AFTER = 20;

  final Simulator simulator;
  private final UnderTest dut;
  private final long seed;
  private Optional<Path> coverage = Optional.empty();
  private Optional<Run> latest = Optional.empty();

  /** What a run that passed has seen. */
  public interface Passed {
    long operations();

    Table table();
  }

  /**
   * What a run starts from.
   *
   * @param seed the testbench's
   * @param repeated whether this is the repeat of a failure, with a waveform
   */
  record Start(Testbench bench, long seed, boolean repeated) {}

  private record Run(int number, Consumer<Start> work) {}

  Verifier(UnderTest dut, Simulator simulator, long seed) {
    this.dut = dut;
    this.simulator = simulator;
    this.seed = seed;
  }

  static long checked(long count) {
    if (count < 1) {
      throw new SpecException("count must be at least 1, not " + count);
    }
    return count;
  }

  /** Has Verilator write the counts of each run into this folder. */
  public final Verifier coverage(Path folder) {
    coverage = Optional.of(folder);
    return this;
  }

  /** Shares the operations among so many simulators, if they can be. */
  public Verifier jobs(int count) {
    return this;
  }

  /**
   * Runs everything.
   *
   * @throws Disagreement at the first fault
   */
  public abstract Passed run();

  /** How many cycles before a failure may explain it. */
  abstract long history();

  /**
   * Repeats the run that failed, with a waveform around the failure, and says whether it failed
   * again.
   */
  public final boolean repeatWithWaveform(Disagreement failure, Path waveform) {
    Run run = latest.orElseThrow();
    Testbench bench =
        start(run.number)
            .bench
            .waveform(
                waveform,
                Math.max(0, failure.cycle() - Math.min(MOST_CYCLES_SHOWN, history())),
                failure.cycle() + CYCLES_SHOWN_AFTER);
    try {
      run.work.accept(new Start(bench, seed(run.number), true));
      return false;
    } catch (Disagreement again) {
      return again.cycle() == failure.cycle();
    }
  }

  /** How many runs there are from other power-up states. They have the numbers from 1 on. */
  final int powerUps() {
    return simulator == Simulator.VERILATOR ? POWER_UPS : 1;
  }

  final long seed(int number) {
    return seed + number;
  }

  /** Without coverage. */
  final Start start(int number) {
    return new Start(dut.rtl().testbench(simulator, seed(number)), seed(number), false);
  }

  /** With coverage, if that was asked for. */
  final Start startWithCoverage(int number) {
    Start start = start(number);
    coverage.ifPresent(folder -> start.bench.coverage(folder.resolve(number + ".dat")));
    return start;
  }

  /** Makes this the run that {@link #repeatWithWaveform} repeats. */
  final void remember(int number, Consumer<Start> work) {
    latest = Optional.of(new Run(number, work));
  }

  /** Does a run, and remembers it in case it fails. */
  final <T> T play(int number, Start start, Function<Start, T> work) {
    remember(number, again -> requireNonNull(work.apply(again)));
    return work.apply(start);
  }
}
