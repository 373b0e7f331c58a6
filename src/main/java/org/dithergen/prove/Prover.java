package org.dithergen.prove;

import java.io.IOException;
import java.util.List;
import org.dithergen.hdl.Module;
import org.dithergen.synth.Yosys;
import org.dithergen.verilog.Reset;

/** Puts questions about a design in its bench to the model checker. */
final class Prover {
  private final ModelChecker checker;
  private final ProofTop top;
  private final CheckWires checks;

  /** Only runs in which these hold count. */
  private final List<CheckWires.Use> assumed;

  /** The bench's Verilog must be among the sources that Yosys has. */
  Prover(Yosys yosys, int seconds, Module bench, Reset reset, CheckWires checks) {
    top = new ProofTop(bench, reset, checks.probes("harness.dut."));
    checker = new ModelChecker(yosys, seconds, top);
    this.checks = checks;
    assumed = checks.uses().stream().filter(CheckWires.Use::isAssumed).toList();
  }

  private Prover(Prover other, List<CheckWires.Use> assumed) {
    top = other.top;
    checker = other.checker;
    checks = other.checks;
    this.assumed = assumed;
  }

  List<CheckWires.Use> assumed() {
    return assumed;
  }

  Prover assuming(List<CheckWires.Use> fewer) {
    return new Prover(this, fewer);
  }

  /** Proves a property, and that something triggers it; bounded, for at least so many cycles. */
  Proof.Finding decide(ProofBench.Property property, int usualDepth) throws IOException {
    return decide(property, usualDepth, reach(property.trigger(), ModelChecker.QUICK_CYCLES));
  }

  /** The same, given what is known of its trigger. */
  Proof.Finding decide(ProofBench.Property property, int usualDepth, ModelChecker.Reach trigger)
      throws IOException {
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

  private String top(String condition) {
    return top.ofAnyRun(ProofTop.all(assumed.stream().map(checks::condition).toList()), condition);
  }
}
