package org.dithergen.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.pack.OwnedFiles;
import org.dithergen.prove.ExactBias;
import org.dithergen.prove.Proof;
import org.dithergen.prove.ProofReport;
import org.dithergen.prove.Solvers;
import org.dithergen.sim.Simulator;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Spelling;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verify.UnderTest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description =
        "Prove a block's handshakes, frames, progress and error bounds with Yosys, or a package's assertions. Sizes default to --width 3 -N 4; floating-point formats stay as they are.",
    footer = {
      "",
      "Examples:",
      "  dithergen prove multiplier --scheme systematic --width 16 -N 1000",
      "  dithergen prove multiplier --scheme systematic --width 4 -N 4 --bias"
    })
final class ProveCommand extends BlockAction {
  private static final double ROUNDOFF = 1e-12;

  @Mixin private RtlOption rtl = new RtlOption();
  @Mixin private JobsOption jobs = new JobsOption();

  @Option(
      names = "--bias",
      description =
          "Also run every operand with every entropy word, for the exact bias. (To prove a matvec that has a bias file, generate it and use --rtl.)")
  private boolean bias;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "For each step of a proof, before a weaker one is tried (default 30).")
  private int timeout = Proof.USUAL_SECONDS;

  @Option(
      names = "--waveform",
      paramLabel = "FILE",
      description = "Where a counterexample goes (default: a new file, NAME.vcd).")
  private @Nullable Path waveform;

  @Override
  public Integer call() throws IOException {
    UnderTest dut = underTest(rtl, () -> block().small(settings()));
    String name = dut.rtl().name();
    Optional<ExactBias> exact =
        bias ? Optional.of(ExactBias.of(enumerable(dut), Simulator.VERILATOR)) : Optional.empty();
    Proof.Result result = Proof.run(dut, new Solvers(timeout, jobs.threads(), progress()));
    result.warning().ifPresent(warning -> note("warning: " + warning));
    List<Proof.Finding> findings = result.findings();
    int status = findings.stream().anyMatch(Proof.Finding::fails) ? Main.DISAGREEMENT : Main.FINE;
    if (status == Main.FINE
        && findings.stream().anyMatch(finding -> finding.verdict() == Proof.Verdict.UNDECIDED)) {
      note("warning: the solver ran out of time; raise --timeout or choose smaller sizes");
      status = Main.TOOL_FAILED;
    }
    out()
        .print(
            name
                + "\n"
                + ProofReport.table(
                    findings,
                    number ->
                        Optional.of(
                            waveform != null
                                ? ProofReport.beside(waveform, number)
                                : OwnedFiles.unused(Path.of(name), ".vcd"))));
    if (exact.isPresent() && dut instanceof DesignUnderTest block) {
      ExactBias worst = exact.get();
      double bound = block.bounds().bias();
      out()
          .println(
              "worst-case bias: %s %s (stated bound %s), exact over %s operations on %s%s"
                  .formatted(
                      Spelling.real(worst.bias(), 10),
                      block.design().bounds().map(Bounds::unit).orElse("pulses")
                          + (worst.bias() == 0 ? "" : " at " + worst.operands()),
                      Spelling.number(bound, 4),
                      worst.runs(),
                      worst.simulator(),
                      worst.scope()));
      status = Math.abs(worst.bias()) <= bound + ROUNDOFF ? status : Main.DISAGREEMENT;
    }
    return status;
  }

  private DesignUnderTest enumerable(UnderTest subject) {
    if (!(subject instanceof DesignUnderTest dut)) {
      throw new SpecException(
          "--bias needs a block of the catalogue, whose exact arithmetic is known; drop it for "
              + subject.rtl().name());
    }
    ExactBias.requireSuitable(dut.design());
    return rtl.folder().isEmpty() ? DesignUnderTest.of(dut.design().withEntropyPort()) : dut;
  }
}
