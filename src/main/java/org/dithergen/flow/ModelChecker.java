package org.dithergen.flow;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.dithergen.sim.Tool;
import org.dithergen.spec.SpecException;

/**
 * Decides whether the output {@code bad} of a top module {@code dithergen__proof} can ever be high.
 * Registers with no initial value start in any state.
 */
final class ModelChecker {
  private static final String READ =
      "read_verilog proof.v\nhierarchy -check -top dithergen__proof\nproc\n";

  /** The design's own assumptions would narrow the proof, and its assertions pass for ours. */
  private static final String PREPARE =
      """
      chformal -remove
      delete t:$print
      flatten
      %sasync2sync
      opt_expr -keepdc
      opt_clean
      wreduce -keepdc
      """;

  /**
   * What holds for any random words holds for the generators', whose long periods only slow the
   * search. The same goes for the words of a memory with more than 16.
   */
  private static final String ABSTRACT =
"""
cutpoint */t:*_lfsr[0123456789]*x[0123456789]*
cutpoint t:$memrd* r:ABITS>4 %i
""";

  /** What a tool may take to read and simplify a design, besides the time for its search. */
  private static final Duration PREPARATION = Duration.ofSeconds(60);

  static final int QUICK_CYCLES = 64;

  private final Yosys yosys;
  private final int seconds;

  private final String prepare;

  /** Given the paths of the inner wires that drive the top's wires check0, check1, ... */
  ModelChecker(Yosys yosys, int seconds, List<String> probes) {
    prepare =
        PREPARE.formatted(
            IntStream.range(0, probes.size())
                .mapToObj(
                    index -> "connect -nounset -set check" + index + " " + probes.get(index) + "\n")
                .collect(joining("", "cd dithergen__proof\n", "cd\nmemory -nordff\n")));
    this.yosys = yosys;
    this.seconds = seconds;
  }

  /**
   * Whether {@code bad} can be high.
   *
   * @param cycles from power-up, of a run in which it is; empty if none was found
   * @param never whether there is proved to be none
   */
  record Reach(OptionalInt cycles, boolean never) {}

  /** The engines step every register in every cycle, whatever its clock is. */
  static void requireOneClock(Yosys yosys, String top, String clock) throws IOException {
    yosys.onDesign(
        "hierarchy -check -top %s\nproc\n%s".formatted(top, PREPARE.formatted(""))
            + "select -write clocks.txt t:$*dff* t:$memwr* %u w:"
            + clock
            + " %co1:+[CLK] r:CLK_POLARITY>0 %i %d t:$*latch* %u\n");
    if (!yosys.read("clocks.txt").isBlank()) {
      throw new SpecException(
          "prove needs every register on the rising edge of "
              + clock
              + ", but "
              + top
              + " has a latch, or a gated or inverted clock; use verify");
    }
  }

  Reach reach(String top, int likelyCycles) throws IOException {
    Files.writeString(yosys.folder().resolve("proof.v"), top);
    // The first search is quick to find a run, and the second to show that there is none.
    if (!writeGraph(READ + prepare)) {
      return new Reach(OptionalInt.empty(), false);
    }
    String log = abc("bmc3 -F " + likelyCycles + " -T " + seconds);
    if (failingCycles(log).isEmpty()) {
      log = abc("pdr -T " + seconds);
    }
    if (failingCycles(log).isEmpty() && !log.contains("Property proved")) {
      log = abc("bmc3 -T " + seconds);
    }
    return new Reach(failingCycles(log), log.contains("Property proved"));
  }

  /**
   * Looks for an inductive invariant with the PDR engine that comes with Yosys. If that takes too
   * long, it checks so many cycles with Yosys's SAT solver, which also finds the counterexamples.
   */
  Proof.Finding check(String property, String top, int cycles) throws IOException {
    Files.writeString(yosys.folder().resolve("proof.v"), top);
    String whole = READ + prepare;
    String log = searchInvariant(READ + ABSTRACT + prepare);
    if (log.contains("was asserted")) {
      log = searchInvariant(whole);
    }
    if (log.contains("Property proved")) {
      return new Proof.Finding(property, Proof.Verdict.INDUCTIVE);
    }
    OptionalInt failure = failingCycles(log);
    if (failure.isPresent()) {
      // That search does not find the shortest counterexample, which is the one worth reading.
      int shortest = failingCycles(abc("bmc3 -T " + seconds)).orElse(failure.getAsInt());
      boolean traced = solve(whole, shortest).contains("model found: FAIL");
      return new Proof.Finding(
          property, Proof.Verdict.REFUTED, shortest, traced ? yosys.read("trace.vcd") : "");
    }
    log = solve(whole, cycles);
    if (log.contains("model found: FAIL")) {
      return new Proof.Finding(property, Proof.Verdict.REFUTED, cycles, yosys.read("trace.vcd"));
    }
    return new Proof.Finding(
        property,
        log.contains("no model found: SUCCESS") ? Proof.Verdict.BOUNDED : Proof.Verdict.UNDECIDED,
        cycles,
        "");
  }

  private static OptionalInt failingCycles(String log) {
    Matcher frame = Pattern.compile("was asserted in frame +(\\d+)").matcher(log);
    return frame.find()
        ? OptionalInt.of(Integer.parseInt(frame.group(1)) + 1)
        : OptionalInt.empty();
  }

  private String solve(String script, int cycles) throws IOException {
    return yosys
        .onDesign(
            script
                + "sat -seq "
                + cycles
                + " -prove bad 0 -show-public -dump_vcd trace.vcd -timeout "
                + seconds
                + "\n",
            limit())
        .orElse("");
  }

  private String abc(String engine) {
    return Tool.ABC
        .runWithin(
            yosys.folder(), List.of("-c", "read proof.aig; strash; scorr; dc2; " + engine), limit())
        .orElse("");
  }

  private Duration limit() {
    return PREPARATION.plusSeconds(2L * seconds);
  }

  private String searchInvariant(String script) throws IOException {
    return writeGraph(script) ? abc("pdr -T " + seconds) : "";
  }

  /** False if there was no time. */
  private boolean writeGraph(String script) throws IOException {
    return yosys
        .onDesign(
            script
                + "techmap\ndffunmap\nsetundef -undriven -anyseq\nopt_expr -keepdc\naigmap\nopt_clean\nwrite_aiger -zinit proof.aig\n",
            limit())
        .isPresent();
  }
}
