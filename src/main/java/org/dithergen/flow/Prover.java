package org.dithergen.flow;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Port;
import org.dithergen.verilog.Reset;

/** Puts questions about a design in its bench to the model checker. */
final class Prover {
  private final ModelChecker checker;
  private final Module bench;
  private final Reset reset;
  private final CheckWires checks;

  /** Only runs in which these hold count. */
  private final List<CheckWires.Use> assumed;

  /** The bench's Verilog must be among the sources that Yosys has. */
  Prover(Yosys yosys, int seconds, Module bench, Reset reset, CheckWires checks) {
    this(
        new ModelChecker(
            yosys, seconds, checks.paths().stream().map(path -> "harness.dut." + path).toList()),
        bench,
        reset,
        checks,
        checks.uses().stream().filter(CheckWires.Use::isAssumed).toList());
  }

  private Prover(
      ModelChecker checker,
      Module bench,
      Reset reset,
      CheckWires checks,
      List<CheckWires.Use> assumed) {
    this.checker = checker;
    this.bench = bench;
    this.reset = reset;
    this.checks = checks;
    this.assumed = assumed;
  }

  List<CheckWires.Use> assumed() {
    return assumed;
  }

  Prover assuming(List<CheckWires.Use> fewer) {
    return new Prover(checker, bench, reset, checks, fewer);
  }

  /** Proves a property, and that something triggers it; bounded, for at least so many cycles. */
  Proof.Finding decide(ProofBench.Property property, int usualDepth) throws IOException {
    ModelChecker.Reach trigger = reach(property.trigger(), ModelChecker.QUICK_CYCLES);
    // A bounded proof must go on for long enough after the first trigger to see a fault.
    int depth = Math.max(usualDepth, trigger.cycles().orElse(0) + property.span() + 1);
    Proof.Finding finding = never(property.text(), property.broken(), depth);
    if (finding.verdict() == Proof.Verdict.REFUTED || trigger.cycles().isPresent()) {
      return finding;
    }
    return new Proof.Finding(
        property.text(), trigger.never() ? Proof.Verdict.VACUOUS : Proof.Verdict.UNDECIDED);
  }

  /** Proves that a condition, over the bench's outputs and the checks' wires, is never high. */
  Proof.Finding never(String text, String condition, int depth) throws IOException {
    return checker.check(text, top(condition), depth);
  }

  /** Seeks a run in which such a condition is high, first among those of so many cycles. */
  ModelChecker.Reach reach(String condition, int likelyCycles) throws IOException {
    return checker.reach(top(condition), likelyCycles);
  }

  /** Resets in the first cycle, and in any other that the prover likes. */
  private String top(String condition) {
    List<Port> inputs = bench.ports().stream().filter(Port::isInput).toList();
    Stream<String> wires =
        Stream.concat(
            bench.ports().stream().filter(port -> !port.isInput()).map(Port::name),
            IntStream.range(0, checks.paths().size()).mapToObj(index -> "check" + index));
    return
"""
module dithergen__proof (input clk, input any_reset, %soutput bad);
  reg started = 1'b0;
  always @(posedge clk) started <= 1'b1;
  wire reset = any_reset || !started;
%s  %s harness (.clk(clk), .%s(%sreset)%s);
  wire legal_now = reset || (%s);
  reg legal_so_far = 1'b1;
  always @(posedge clk) legal_so_far <= legal_so_far && legal_now;
  assign bad = (%s) && !reset && legal_now && legal_so_far;
endmodule
"""
        .formatted(
            inputs.stream()
                .map(port -> "input [" + (port.width() - 1) + ":0] " + port.name() + ", ")
                .collect(joining()),
            wires.map(name -> "  wire " + name + ";\n").collect(joining()),
            bench.name(),
            reset.port(),
            reset.isActiveLow() ? "!" : "",
            bench.ports().stream()
                .map(port -> ", ." + port.name() + "(" + port.name() + ")")
                .collect(joining()),
            Stream.concat(Stream.of("1'b1"), assumed.stream().map(checks::condition))
                .collect(joining(" && ")),
            condition);
  }
}
