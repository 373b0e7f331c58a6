package org.dithergen.prove;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dithergen.spec.SpecException;
import org.dithergen.synth.Yosys;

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

  private static final String ANY_STATE = "setattr -unset init w:* w:held_before %d\n";

  /** No bounded proof gets through more cycles. */
  private static final int DEEPEST = 2 * Proof.MOST_CYCLES + 8;

  /** What a tool may take to read and simplify a design, besides the time for its search. */
  private static final Duration PREPARATION = Duration.ofSeconds(60);

  private static final String PROVED = "Property proved";

  /** ABC's command that merges the registers which are always equal. */
  private static final String MERGE = "scorr";

  static final int QUICK_CYCLES = 64;

  private final Yosys yosys;
  private final int seconds;

  private final String prepare;

  /** For the texts of this top. */
  ModelChecker(Yosys yosys, int seconds, ProofTop top) {
    prepare = PREPARE.formatted(top.connections() + "memory -nordff\n");
    this.yosys = yosys;
    this.seconds = seconds;
  }

  /**
   * Writes a top as proof.aig, with its names in proof.map; false if there was no time.
   *
   * @param anyState whether the design's and the bench's initial values are to be forgotten
   */
  boolean writeGraph(String top, boolean anyState) throws IOException {
    Files.writeString(yosys.folder().resolve("proof.v"), top);
    return writeGraph(READ + prepare + (anyState ? ANY_STATE : ""));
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
      log = pdr(MERGE);
    }
    if (failingCycles(log).isEmpty() && !log.contains(PROVED)) {
      log = abc("bmc3 -T " + seconds);
    }
    return new Reach(failingCycles(log), log.contains(PROVED));
  }

  /**
   * Whether {@code bad} is proved never to be high, in a top whose registers pair off once so many
   * cycles have flushed the power-up out.
   */
  boolean neverOnceSettled(String top, int cycles) throws IOException {
    return writeGraph(top, false)
        && pdr("tempor -F %s -T %s; scorr -F 2".formatted(cycles, seconds)).contains(PROVED);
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
    if (log.contains(PROVED)) {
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
    if (cycles > DEEPEST) {
      return new Proof.Finding(property, Proof.Verdict.UNDECIDED);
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

  /** What some of the design's ports carry in a step that fails; nothing if none is found. */
  Map<String, BigInteger> inputsThatFail(String step, List<String> ports) throws IOException {
    Files.writeString(yosys.folder().resolve("proof.v"), step);
    String shown = ports.stream().map(port -> " -show harness.dut." + port).collect(joining());
    String log =
        yosys
            .onDesign(
                READ
                    + prepare
                    + ANY_STATE
                    + "sat -seq 2 -prove bad 0 -timeout "
                    + seconds
                    + shown
                    + "\n",
                limit())
            .orElse("");
    return Pattern.compile("(?m)^ +1 \\\\harness\\.dut\\.(\\w+) .* ([01]+)$")
        .matcher(log)
        .results()
        .collect(
            toMap(
                row -> row.group(1),
                row -> new BigInteger(row.group(2), 2),
                (first, again) -> first));
  }

  /** The waveform of a run that ABC has written for the graph. */
  String replay(String witness) throws IOException {
    yosys.onDesign(
        READ + prepare + "sim -clock clk -r " + witness + " -map proof.map -vcd trace.vcd\n");
    return yosys.read("trace.vcd");
  }

  static OptionalInt failingCycles(String log) {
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
    return abc(MERGE, engine);
  }

  private String abc(String merge, String engine) {
    return Abc.run(
        yosys.folder(), "read proof.aig; strash; " + merge + "; dc2; " + engine, limit());
  }

  /** Later releases of PDR leave an output undecided that is plainly 0 once it is simplified. */
  private String pdr(String merge) {
    String log = abc(merge, "pdr -T " + seconds);
    return log.contains("All outputs solved")
            && abc(merge, "&get; &cone -O 0; &scl; &put; iprove").contains("UNSATISFIABLE")
        ? PROVED
        : log;
  }

  private Duration limit() {
    return PREPARATION.plusSeconds(2L * seconds);
  }

  private String searchInvariant(String script) throws IOException {
    return writeGraph(script) ? pdr(MERGE) : "";
  }

  /** False if there was no time. */
  private boolean writeGraph(String script) throws IOException {
    return yosys
        .onDesign(
            script
                + "techmap\ndffunmap\nsetundef -undriven -anyseq\nopt_expr -keepdc\naigmap\nopt_clean\nwrite_aiger -zinit -map proof.map proof.aig\n",
            limit())
        .isPresent();
  }
}
