package org.dithergen.prove;

import java.io.IOException;
import java.math.BigInteger;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.dithergen.synth.Yosys;

/**
 * Seeded random runs of a design in its bench. They go thousands of cycles deep, where no search
 * does, so they find what triggers a property, and most of what breaks one.
 */
final class RandomRuns {
  private static final int WORDS_OF_RUNS = 8;
  private static final String WITNESS = "run.aiw";
  private static final String WRITE = "write_cex -a " + WITNESS;

  private final Yosys yosys;
  private final ProofTop top;
  private final ModelChecker checker;
  private final Solvers solvers;
  private final int cycles;
  private final Map<String, BigInteger> suspects;

  /** Given how long each run is, and operands that are worth trying. */
  RandomRuns(
      Yosys yosys, ProofTop top, Solvers solvers, int cycles, Map<String, BigInteger> suspects) {
    this.suspects = suspects;
    this.yosys = yosys;
    this.top = top;
    this.solvers = solvers;
    this.cycles = cycles;
    checker = new ModelChecker(yosys, solvers.seconds(), top);
  }

  /** The outputs of the bench that some run sets, with the cycles that it took. */
  Map<String, Integer> reach(List<String> outputs) throws IOException {
    Map<String, Integer> reached = new HashMap<>();
    if (checker.writeGraph(top.ofLongRuns(outputs, suspects), false)) {
      List<OptionalInt> found =
          solvers.each(
              "random runs",
              IntStream.range(0, outputs.size()).boxed().toList(),
              index -> run("&cone -O " + index + "; &scl; ", ""));
      IntStream.range(0, outputs.size())
          .forEach(
              index ->
                  found.get(index).ifPresent(length -> reached.put(outputs.get(index), length)));
    }
    return reached;
  }

  private OptionalInt run(String before, String after) {
    return abc(
        "&get; %s&sim -m -F %s -W %s -T %s%s"
            .formatted(before, cycles, WORDS_OF_RUNS, solvers.seconds(), after));
  }

  private OptionalInt abc(String engine) {
    return ModelChecker.failingCycles(
        Abc.run(
            yosys.folder(),
            "read proof.aig; strash; " + engine,
            Duration.ofSeconds(2L * solvers.seconds())));
  }

  /**
   * The waveform of a property that a run has broken after so many cycles. If those are few, a
   * search may find a shorter one.
   */
  Proof.Finding refute(ProofBench.Property property, int found) throws IOException {
    OptionalInt length = OptionalInt.empty();
    if (found <= ModelChecker.QUICK_CYCLES
        && checker.writeGraph(top.ofAnyRun("1'b1", property.broken()), false)) {
      length = abc("bmc3 -F %s -T %s; %s".formatted(found, solvers.seconds(), WRITE));
    }
    if (length.isEmpty()
        && checker.writeGraph(top.ofLongRuns(List.of(property.broken()), suspects), false)) {
      length = run("", "; " + WRITE);
    }
    return new Proof.Finding(
        property.text(),
        Proof.Verdict.REFUTED,
        length.orElse(found),
        length.isEmpty() ? "" : checker.replay(WITNESS));
  }
}
