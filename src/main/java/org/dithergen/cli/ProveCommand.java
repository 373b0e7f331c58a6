package org.dithergen.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dithergen.catalog.Block;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.pack.OwnedFiles;
import org.dithergen.prove.ExactBias;
import org.dithergen.prove.Proof;
import org.dithergen.prove.ProofReport;
import org.dithergen.prove.Solvers;
import org.dithergen.sim.Simulator;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Progress;
import org.dithergen.text.Spelling;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verify.UnderTest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description =
        "Prove a block's handshakes, frames, progress and error bounds with Yosys, or a package's assertions. Sizes that are not given may be smaller than the usual defaults; the first line names them.",
    footer = {
      "",
      "Examples:",
      "  dithergen prove multiplier --scheme systematic --width 16 -N 1000",
      "  dithergen prove multiplier --scheme systematic --width 4 -N 4 --bias"
    })
final class ProveCommand extends BlockAction {
  private static final double ROUNDOFF = 1e-12;

  @Mixin private SourceOptions source = new SourceOptions();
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
    List<Subject> subjects = distinctSubjects(source, Block::small);
    Checked.requireOneFor(waveform, subjects);
    Solvers solvers =
        new Solvers(timeout, jobs.threads(), subjects.size() > 1 ? Progress.silent() : progress());
    List<Optional<String>> obstacles =
        subjects.stream().map(subject -> Proof.obstacle(subject.dut())).toList();
    if (obstacles.stream().allMatch(Optional::isPresent)) {
      throw new SpecException(obstacles.get(0).orElseThrow());
    }
    return Checked.each(
        this,
        subjects,
        1,
        List.of("verdict", "inductive", "bounded", "not tried"),
        subject -> {
          Optional<String> obstacle = Proof.obstacle(subject.dut());
          return obstacle.isPresent()
              ? new Checked(
                  Main.FINE,
                  subject.dut().title() + "\nnot tried: " + obstacle.get() + "\n",
                  List.of("not tried"))
              : prove(subject, solvers);
        });
  }

  private Checked prove(Subject subject, Solvers solvers) throws IOException {
    UnderTest dut = subject.dut();
    Optional<ExactBias> exact =
        bias
            ? Optional.of(ExactBias.of(enumerable(subject), Simulator.VERILATOR))
            : Optional.empty();
    Proof.Result result = Proof.run(dut, solvers);
    String about = "warning: " + (subject.isOneOfMany() ? dut.title() + ": " : "");
    result.warning().ifPresent(warning -> note(about + warning));
    List<Proof.Finding> findings = result.findings();
    int status = findings.stream().anyMatch(Proof.Finding::fails) ? Main.DISAGREEMENT : Main.FINE;
    if (status == Main.FINE && count(findings, Proof.Verdict.UNDECIDED) > 0) {
      note(about + "the solver ran out of time; raise --timeout or choose smaller sizes");
      status = Main.TOOL_FAILED;
    }
    String report =
        dut.title()
            + "\n"
            + ProofReport.table(
                findings,
                number ->
                    Optional.of(
                        waveform != null
                            ? ProofReport.beside(waveform, number)
                            : OwnedFiles.unused(Path.of(dut.stem()), ".vcd")));
    if (exact.isPresent() && dut instanceof DesignUnderTest block) {
      report += describe(exact.get(), block);
      status =
          Math.abs(exact.get().bias()) <= block.bounds().bias() + ROUNDOFF
              ? status
              : Main.DISAGREEMENT;
    }
    List<String> cells = new ArrayList<>();
    cells.add(status == Main.FINE ? "proved" : status == Main.DISAGREEMENT ? "FAIL" : "UNDECIDED");
    Stream.of(Proof.Verdict.INDUCTIVE, Proof.Verdict.BOUNDED, Proof.Verdict.NOT_TRIED)
        .forEach(verdict -> cells.add(String.valueOf(count(findings, verdict))));
    return new Checked(status, report, cells);
  }

  private static long count(List<Proof.Finding> findings, Proof.Verdict verdict) {
    return findings.stream().filter(finding -> finding.verdict() == verdict).count();
  }

  private static String describe(ExactBias worst, DesignUnderTest block) {
    return "worst-case bias: %s %s (stated bound %s), exact over %s operations on %s%s\n"
        .formatted(
            Spelling.real(worst.bias(), 10),
            block.design().bounds().map(Bounds::unit).orElse("pulses")
                + (worst.bias() == 0 ? "" : " at " + worst.operands()),
            Spelling.number(block.bounds().bias(), 4),
            worst.runs(),
            worst.simulator(),
            worst.scope());
  }

  private static DesignUnderTest enumerable(Subject subject) {
    if (!(subject.dut() instanceof DesignUnderTest dut)) {
      throw new SpecException(
          "--bias needs a block of the catalogue, whose exact arithmetic is known; drop it for "
              + subject.dut().title());
    }
    ExactBias.requireSuitable(dut.design());
    return subject.isStored() ? dut : DesignUnderTest.of(dut.design().withEntropyPort());
  }
}
