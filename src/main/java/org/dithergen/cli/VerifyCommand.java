package org.dithergen.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.dithergen.catalog.Block;
import org.dithergen.pack.OwnedFiles;
import org.dithergen.project.Case;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.ToolException;
import org.dithergen.spec.Limits;
import org.dithergen.support.Words;
import org.dithergen.synth.Synthesis;
import org.dithergen.tools.Tool;
import org.dithergen.verify.Disagreement;
import org.dithergen.verify.UnderTest;
import org.dithergen.verify.Verifier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description =
        "Simulate a block and compare it with the golden model and its stated error bounds, or replay a package's stored transactions.",
    footer = {
      "",
      "Examples:",
      "  dithergen verify multiplier --width 12 -N 256",
      "  dithergen verify --rtl ip/blend --simulator icarus",
      "  dithergen verify --project dithergen.yaml",
      "  dithergen verify rounder --netlist --target ecp5"
    })
final class VerifyCommand extends BlockAction {
  @Mixin private SourceOptions source = new SourceOptions();

  @Option(
      names = "--count",
      paramLabel = "K",
      description = "Operations to run (default: what takes about a second).")
  private @Nullable Long count;

  @Option(
      names = {"-j", "--jobs"},
      paramLabel = "J",
      description =
          "Simulators that share a block's operations (default 1). Each has other operands and stalls.")
  private int jobs = 1;

  @Option(
      names = "--simulator",
      paramLabel = "NAME",
      description = "verilator (default), icarus or builtin.")
  private @Nullable Simulator simulator;

  @Option(
      names = "--stimulus-seed",
      paramLabel = "S",
      description = "Seeds operands, stalls and power-up state (default 1).")
  private @Nullable Long seed;

  @Option(
      names = "--waveform",
      paramLabel = "FILE",
      description = "Where a mismatch's VCD goes (default: a new file, NAME.vcd).")
  private @Nullable Path waveform;

  @Option(names = "--netlist", description = "Check the netlist that Yosys makes of the design.")
  private boolean netlist;

  @Mixin private TargetOptions target = new TargetOptions();

  @Override
  public Integer call() throws IOException {
    if (simulator == null || simulator == Simulator.VERILATOR) {
      Tool.VERILATOR.askAhead();
      Tool.CXX.askAhead();
    }
    Optional<Synthesis> synthesis = target.synthesis(netlist, "--netlist");
    Limits.require("--jobs", jobs, 1, 1024);
    List<Subject> subjects = subjects(source, Block::design);
    Checked.requireOneFor(waveform, subjects);
    return Checked.each(
        this,
        subjects,
        Math.max(1, Runtime.getRuntime().availableProcessors() / jobs),
        List.of("verdict", "simulator", "operations"),
        subject -> verify(subject, synthesis));
  }

  /** An option that is given overrules a project's file. */
  private Checked verify(Subject subject, Optional<Synthesis> synthesis) throws IOException {
    Optional<Case> usual = subject.inProject();
    Simulator tool =
        simulator != null ? simulator : usual.map(Case::simulator).orElse(Simulator.VERILATOR);
    long stimulusSeed = seed != null ? seed : usual.map(Case::seed).orElse(1L);
    OptionalLong operations =
        count != null
            ? OptionalLong.of(count)
            : usual.map(Case::count).orElse(OptionalLong.empty());
    UnderTest dut = synthesis.isPresent() ? synthesis.get().netlist(subject.dut()) : subject.dut();
    Verifier verification = dut.verifier(tool, stimulusSeed, operations).jobs(jobs);
    String what =
        subject.dut().title()
            + synthesis.map(flow -> " (" + Words.of(flow.target()) + " netlist)").orElse("");
    try {
      Verifier.Passed passed = verification.run();
      return new Checked(
          Main.FINE,
          "PASS " + what + "\n" + passed.table(),
          List.of("PASS", Words.of(tool), String.valueOf(passed.operations())));
    } catch (Disagreement failure) {
      String report =
          "FAIL %s on %s\n%s\nrepeat: dithergen verify %s\n"
              .formatted(
                  what,
                  Words.of(tool),
                  failure.getMessage(),
                  subject.arguments()
                      + Case.options(tool, stimulusSeed, operations)
                      + (jobs == 1 ? "" : " --jobs " + jobs)
                      + (netlist ? " --netlist" + target.arguments() : ""));
      if (!subject.isOneOfMany()) {
        // The waveform takes another build.
        out().print(report);
        out().flush();
        report = "";
      }
      return new Checked(
          Main.DISAGREEMENT,
          report + record(verification, failure, subject.dut()),
          List.of("FAIL", Words.of(tool)));
    }
  }

  /** A waveform that cannot be written must not hide the mismatch behind another exit status. */
  private String record(Verifier verification, Disagreement failure, UnderTest dut) {
    // Neither a bias nor a check that fails at power-up has anything to show.
    if (failure.cycle() <= 0) {
      return "";
    }
    Path file = waveform != null ? waveform : OwnedFiles.unused(Path.of(dut.stem()), ".vcd");
    try {
      return "waveform: "
          + file
          + (verification.repeatWithWaveform(failure, file)
              ? ", at " + 10 * failure.cycle() + " ns\n"
              : "; the fault did not recur there, so it depends on the power-up state\n");
    } catch (UncheckedIOException | ToolException e) {
      note("warning: no waveform: " + e.getMessage());
      return "";
    }
  }
}
