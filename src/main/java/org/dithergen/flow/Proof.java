package org.dithergen.flow;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.dithergen.catalog.Design;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Port;
import org.dithergen.spec.Limits;
import org.dithergen.spec.SpecException;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verilog.Reset;
import org.dithergen.verilog.Verilog;

/** Proves a design's properties for every input, stall, reset and power-up state. */
public final class Proof {
  private static final int MOST_CYCLES = 600;

  private Proof() {}

  /** How far a property was shown. */
  public enum Verdict {
    /** For all time. */
    INDUCTIVE,
    /** For so many cycles from power-up. */
    BOUNDED,
    REFUTED,
    /** It holds only because the design never gets to where it applies. */
    VACUOUS,
    UNDECIDED,
    /** It is known to be out of reach at these sizes. */
    NOT_TRIED
  }

  /**
   * What became of one property.
   *
   * @param trace a VCD of the counterexample, if there is one
   */
  public record Finding(String property, Verdict verdict, int cycles, String trace) {
    Finding(String property, Verdict verdict) {
      this(property, verdict, 0, "");
    }

    /** Whether the design is shown to be at fault. */
    public boolean fails() {
      return verdict == Verdict.REFUTED || verdict == Verdict.VACUOUS;
    }

    public String summary() {
      return switch (verdict) {
        case INDUCTIVE -> "proved (inductive)";
        case BOUNDED -> "proved (bounded: " + cycles + " cycles)";
        case REFUTED -> "REFUTED within " + cycles + " cycles";
        case VACUOUS -> "NOT PROVED (vacuous)";
        case UNDECIDED -> "UNDECIDED";
        case NOT_TRIED -> "not tried";
      };
    }
  }

  /** Gives the search for each property's invariant so many seconds. */
  public static List<Finding> run(DesignUnderTest dut, int seconds) throws IOException {
    Limits.require("--timeout", seconds, 1, 100_000);
    if (dut.latency() + dut.interval() > MOST_CYCLES) {
      throw new SpecException(
          "prove is for small sizes, with latency plus interval up to "
              + MOST_CYCLES
              + " cycles; try -N 8 --width 4");
    }
    Design design = dut.design();
    ProofHarness harness = new ProofHarness(dut);
    Map<String, String> sources = new LinkedHashMap<>(Verilog.emit(harness.module, design.reset()));
    sources.putAll(dut.verilog());
    List<Finding> findings = new ArrayList<>();
    try (Yosys yosys = new Yosys(sources)) {
      ModelChecker checker = new ModelChecker(yosys, seconds);
      if (dut.sources().isPresent()) {
        yosys.checkPorts(design);
        checker.requireOneClock(design.name(), design.clockPort());
      }
      int usualDepth = dut.latency() + 2 * dut.interval() + 4;
      for (ProofHarness.Property property : harness.properties) {
        findings.add(
            decide(
                checker,
                property,
                output -> top(harness.module, design.reset(), output),
                usualDepth));
        // Each property takes the ones before it for granted.
        if (findings.get(findings.size() - 1).verdict() == Verdict.REFUTED) {
          break;
        }
      }
    }
    design
        .runClaim()
        .ifPresent(
            claim ->
                claim
                    .obstacle()
                    .ifPresent(
                        sizes ->
                            findings.add(
                                new Finding(
                                    claim.text() + " (that proof is for " + sizes + ")",
                                    Verdict.NOT_TRIED))));
    return findings;
  }

  private static Finding decide(
      ModelChecker checker,
      ProofHarness.Property property,
      UnaryOperator<String> top,
      int usualDepth)
      throws IOException {
    ModelChecker.Reach trigger = checker.reach(top.apply(property.trigger()));
    // A bounded proof must go on for long enough after the first trigger to see a fault.
    int depth = Math.max(usualDepth, trigger.cycles().orElse(0) + property.span() + 1);
    Finding finding = checker.check(property.text(), top.apply(property.broken()), depth);
    if (finding.verdict() == Verdict.REFUTED || trigger.cycles().isPresent()) {
      return finding;
    }
    return new Finding(property.text(), trigger.never() ? Verdict.VACUOUS : Verdict.UNDECIDED);
  }

  /** Resets in the first cycle, and in any other that the prover likes. */
  private static String top(Module harness, Reset reset, String property) {
    List<Port> inputs = harness.ports().stream().filter(Port::isInput).toList();
    return """
        module dithergen__proof (input clk, input any_reset, %soutput bad);
          reg started = 1'b0;
          always @(posedge clk) started <= 1'b1;
          wire reset = any_reset || !started;
          wire broken;
          %s harness (.clk(clk), .%s(%sreset), %s.%s(broken));
          assign bad = broken && !reset;
        endmodule
        """
        .formatted(
            inputs.stream()
                .map(port -> "input [" + (port.width() - 1) + ":0] " + port.name() + ", ")
                .collect(joining()),
            harness.name(),
            reset.port(),
            reset.isActiveLow() ? "!" : "",
            inputs.stream()
                .map(port -> "." + port.name() + "(" + port.name() + "), ")
                .collect(joining()),
            property);
  }
}
