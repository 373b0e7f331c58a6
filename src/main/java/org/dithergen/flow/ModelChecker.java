package org.dithergen.flow;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dithergen.sim.Tool;

/**
 * Decides whether the output {@code bad} of a top module {@code proof} can ever be high. Registers
 * with no initial value start in any state.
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
    String read = "read_verilog proof.v\nhierarchy -check -top proof\nproc\n";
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
    Matcher frame = Pattern.compile("was asserted in frame (\\d+)").matcher(log);
    int depth = frame.find() ? Integer.parseInt(frame.group(1)) + 1 : cycles;
    log =
        yosys.onDesign(
            prepare
                + "sat -seq "
                + depth
                + " -prove bad 0 -show-public -dump_vcd trace.vcd -timeout "
                + 4 * seconds
                + "\n");
    if (log.contains("model found: FAIL")) {
      return new Proof.Finding(property, Proof.Verdict.REFUTED, depth, yosys.read("trace.vcd"));
    }
    boolean holds = log.contains("no model found: SUCCESS") && !frame.find(0);
    return new Proof.Finding(
        property, holds ? Proof.Verdict.BOUNDED : Proof.Verdict.UNDECIDED, depth, "");
  }

  private String searchInvariant(String prepare) throws IOException {
    yosys.onDesign(
        prepare
            + "techmap\ndffunmap\nsetundef -undriven -anyseq\nopt_expr -keepdc\naigmap\nopt_clean\nwrite_aiger -zinit proof.aig\n");
    return Tool.ABC.run(
        yosys.folder(), List.of("-c", "read proof.aig; strash; scorr; dc2; pdr -T " + seconds));
  }
}
