package org.dithergen.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.flow.ExactBias;
import org.dithergen.flow.OwnedFiles;
import org.dithergen.flow.Proof;
import org.dithergen.sim.Simulator;
import org.dithergen.support.AtomicFile;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;
import org.dithergen.verify.DesignUnderTest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description =
        "Prove a small block's handshakes, frames, progress and error bounds with Yosys. Sizes default to --width 3 -N 4; floating-point formats stay as they are.",
    footer = {
      "",
      "Examples:",
      "  dithergen prove spreader -N 6",
      "  dithergen prove multiplier --scheme systematic --width 4 -N 4 --bias"
    })
final class ProveCommand extends BlockAction {
  private static final double ROUNDOFF = 1e-12;

  @Mixin private RtlOption rtl = new RtlOption();

  @Option(
      names = "--bias",
      description =
          "Also run every operand with every entropy word, for the exact bias. (To prove a matvec that has a bias file, generate it and use --rtl.)")
  private boolean bias;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "For each inductive proof, before a bounded one is tried (default 30).")
  private int timeout = 30;

  @Option(
      names = "--waveform",
      paramLabel = "FILE",
      description = "Where a counterexample goes (default: a new file, NAME.vcd).")
  private @Nullable Path waveform;

  @Override
  public Integer call() throws IOException {
    DesignUnderTest dut = designUnderTest(rtl, () -> block().small(settings()));
    Design design = dut.design();
    Optional<ExactBias> exact =
        bias ? Optional.of(ExactBias.of(enumerable(dut), Simulator.VERILATOR)) : Optional.empty();
    Table table = new Table();
    int status = Main.FINE;
    for (Proof.Finding finding : Proof.run(dut, timeout)) {
      table.row(finding.summary(), finding.property());
      if (finding.fails()) {
        if (!finding.trace().isEmpty()) {
          Path file =
              waveform != null ? waveform : OwnedFiles.unused(Path.of(design.name()), ".vcd");
          AtomicFile.write(file, finding.trace());
          table.row("", "counterexample: " + file);
        }
        status = Main.DISAGREEMENT;
      } else if (finding.verdict() == Proof.Verdict.UNDECIDED && status == Main.FINE) {
        note("warning: the solver ran out of time; raise --timeout or choose smaller sizes");
        status = Main.TOOL_FAILED;
      }
    }
    out().print(design.name() + "\n" + table);
    if (exact.isPresent()) {
      ExactBias worst = exact.get();
      double bound = dut.bounds().bias();
      out()
          .println(
              "worst-case bias: %s %s (stated bound %s), exact over %s operations on %s%s"
                  .formatted(
                      Spelling.real(worst.bias(), 10),
                      design.bounds().map(Bounds::unit).orElse("pulses")
                          + (worst.bias() == 0 ? "" : " at " + worst.operands()),
                      Spelling.number(bound, 4),
                      worst.runs(),
                      worst.simulator(),
                      worst.scope()));
      status = Math.abs(worst.bias()) <= bound + ROUNDOFF ? status : Main.DISAGREEMENT;
    }
    return status;
  }

  /** Here --bias is a flag, and not the table of matvec. */
  @Override
  boolean isGiven(Parameter<?> parameter) {
    return !parameter.option().equals("--bias") && super.isGiven(parameter);
  }

  private DesignUnderTest enumerable(DesignUnderTest dut) {
    ExactBias.requireSuitable(dut.design());
    return rtl.folder().isEmpty() ? DesignUnderTest.of(dut.design().withEntropyPort()) : dut;
  }
}
