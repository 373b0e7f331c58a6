package org.dithergen.flow;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dithergen.sim.Tool;

/**
 * Decides whether the output {@code bad} of a top module {@code dithergen__proof} can ever be high.
 * Registers with no initial value start in any state.
 */
final class ModelChecker {
  private static final String PREPARE =
      """
      flatten
      memory -nordff
      async2sync
      opt_expr -keepdc
      opt_clean
      wreduce -keepdc
      """;

  private final Yosys yosys;
  private final int seconds;

  ModelChecker(Yosys yosys, int seconds) {
    this.yosys = yosys;
    this.seconds = seconds;
  }

  /**
   * Looks for an inductive invariant with the PDR engine that comes with Yosys. If that takes too
   * long, it checks so many cycles with Yosys's SAT solver, which also finds the counterexamples.
   */
  Proof.Finding check(String property, String top, int cycles) throws IOException {
    Files.writeString(yosys.folder().resolve("proof.v"), top);
    String read = "read_verilog proof.v\nhierarchy -check -top dithergen__proof\nproc\n";
    String prepare = read + PREPARE;
    // What holds for any random words holds for the generators', whose long periods only slow the
    // search.
    String log = searchInvariant(read + "cutpoint */t:*_lfsr*x*\n" + PREPARE);
    if (log.contains("was asserted")) {
      log = searchInvariant(prepare);
    }
    if (log.contains("Property proved")) {
      return new Proof.Finding(property, Proof.Verdict.INDUCTIVE, 0, "");
    }
    OptionalInt failure = failingCycles(log);
    if (failure.isPresent()) {
      // That search does not find the shortest counterexample, which is the one worth reading.
      int shortest = failingCycles(abc("bmc3 -T " + seconds)).orElse(failure.getAsInt());
      boolean traced = solve(prepare, shortest).contains("model found: FAIL");
      return new Proof.Finding(
          property, Proof.Verdict.REFUTED, shortest, traced ? yosys.read("trace.vcd") : "");
    }
    log = solve(prepare, cycles);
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

  private String solve(String prepare, int cycles) throws IOException {
    return yosys.onDesign(
        prepare
            + "sat -seq "
            + cycles
            + " -prove bad 0 -show-public -dump_vcd trace.vcd -timeout "
            + seconds
            + "\n");
  }

  private String abc(String engine) {
    return Tool.ABC.run(
        yosys.folder(), List.of("-c", "read proof.aig; strash; scorr; dc2; " + engine));
  }

  private String searchInvariant(String prepare) throws IOException {
    yosys.onDesign(
        prepare
            + "techmap\ndffunmap\nsetundef -undriven -anyseq\nopt_expr -keepdc\naigmap\nopt_clean\nwrite_aiger -zinit proof.aig\n");
    return abc("pdr -T " + seconds);
  }
}
