package org.dithergen.prove;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dithergen.hdl.Module;
import org.dithergen.spec.SpecException;
import org.dithergen.synth.Yosys;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verify.ModuleUnderTest;
import org.dithergen.verify.Rtl;
import org.dithergen.verify.UnderTest;
import org.dithergen.verilog.Verilog;

/** Proves a design's properties for every input, stall, reset and power-up state. */
public final class Proof {
  static final int MOST_CYCLES = 600;

  /** Random runs must get through a few operations. */
  static final int LONGEST_RUN = 140_000;

  /** What each search for an invariant gets, unless it is chosen. */
  public static final int USUAL_SECONDS = 30;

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
    NOT_TRIED,
    /** It is taken for granted. */
    ASSUMED,
    /** It is one of some assumptions that no useful run keeps together. */
    CONTRADICTORY,
    /** Some run gets there. */
    REACHED,
    /** No run gets there. */
    UNREACHABLE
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
      return switch (verdict) {
        case REFUTED, VACUOUS, CONTRADICTORY, UNREACHABLE -> true;
        case INDUCTIVE, BOUNDED, UNDECIDED, NOT_TRIED, ASSUMED, REACHED -> false;
      };
    }

    public String summary() {
      return switch (verdict) {
        case INDUCTIVE -> "proved (inductive)";
        case BOUNDED -> "proved (bounded: " + cycles + " cycles)";
        case REFUTED -> "REFUTED within " + cycles + " cycles";
        case VACUOUS -> "NOT PROVED (vacuous)";
        case UNDECIDED -> "UNDECIDED";
        case NOT_TRIED -> "not tried";
        case ASSUMED -> "assumed";
        case CONTRADICTORY -> "CONTRADICTORY";
        case REACHED -> "reached within " + cycles + " cycles";
        case UNREACHABLE -> "UNREACHABLE";
      };
    }
  }

  /** What became of each property, and why the search was needed where it should not have been. */
  public record Result(List<Finding> findings, Optional<String> warning) {}

  /** Why a design is too large to prove, and the mend. */
  public static Optional<String> obstacle(UnderTest dut) {
    if (!(dut instanceof DesignUnderTest block)) {
      long wait = ((ModuleUnderTest) dut).longestWait();
      return Optional.of(
              "prove is for small sizes, with up to %s cycles from one beat to the next, and %s takes %s; prove it with a smaller N"
                  .formatted(MOST_CYCLES - 2, dut.rtl().name(), wait))
          .filter(unused -> wait + 2 > MOST_CYCLES);
    }
    int cycles = block.latency() + block.interval();
    if (block.design().invariants().isEmpty() && cycles > MOST_CYCLES) {
      return Optional.of(
          "this %s has no invariants, so prove needs a latency plus interval of up to %s cycles; try -N 8 --width 4"
              .formatted(block.design().block().name(), MOST_CYCLES));
    }
    return Optional.of(
            "prove needs a latency plus interval of up to %s cycles, to see that its properties apply; choose a smaller N"
                .formatted(LONGEST_RUN))
        .filter(unused -> cycles > LONGEST_RUN);
  }

  /** Proves a block or a user's module. */
  public static Result run(UnderTest dut, Solvers solvers) throws IOException {
    Optional<String> obstacle = obstacle(dut);
    if (obstacle.isPresent()) {
      throw new SpecException(obstacle.get());
    }
    return dut instanceof DesignUnderTest block
        ? new BlockProof(block, solvers).run()
        : new Result(ofModule((ModuleUnderTest) dut, solvers.seconds()), Optional.empty());
  }

  private static List<Finding> ofModule(ModuleUnderTest dut, int seconds) throws IOException {
    ProofBench bench = new ProofBench(dut.rtl().top());
    ModuleProof proof = new ModuleProof(bench, dut);
    Module harness = bench.m.build();
    try (Yosys yosys = open(dut.rtl(), harness, true)) {
      requireFit(yosys, dut.rtl());
      CheckWires checks = new CheckWires(yosys, dut.rtl().name(), dut.axi() ? 1 : 0);
      return proof.run(new Prover(yosys, seconds, harness, dut.rtl().reset(), checks), checks);
    }
  }

  /** Yosys with a design and its bench. */
  static Yosys open(Rtl rtl, Module harness, boolean withChecks) throws IOException {
    Map<String, String> sources = new LinkedHashMap<>(Verilog.emit(harness, rtl.reset()));
    sources.remove(rtl.name() + ".v");
    sources.putAll(rtl.verilog());
    return new Yosys(rtl.withSources(sources), withChecks);
  }

  /** Hand-written Verilog must first be seen to be what the bench takes it for. */
  static void requireFit(Yosys yosys, Rtl rtl) throws IOException {
    if (rtl.sources().isPresent()) {
      yosys.checkPorts(rtl);
      ModelChecker.requireOneClock(yosys, rtl.name(), rtl.top().clocking().clock());
    }
  }
}
