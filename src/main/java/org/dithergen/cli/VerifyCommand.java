package org.dithergen.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalLong;
import org.dithergen.pack.OwnedFiles;
import org.dithergen.project.Case;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.ToolException;
import org.dithergen.spec.Limits;
import org.dithergen.synth.Synthesis;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;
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
      "  dithergen verify rounder --netlist --target ecp5"
    })
final class VerifyCommand extends BlockAction {
  @Mixin private RtlOption rtl = new RtlOption();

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
  private Simulator simulator = Simulator.VERILATOR;

  @Option(
      names = "--stimulus-seed",
      paramLabel = "S",
      description = "Seeds operands, stalls and power-up state (default 1).")
  private long seed = 1;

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
    if (simulator == Simulator.VERILATOR) {
      Tool.VERILATOR.askAhead();
      Tool.CXX.askAhead();
    }
    Optional<Synthesis> synthesis = target.synthesis(netlist, "--netlist");
    UnderTest dut = underTest(rtl, this::design);
    String name = dut.rtl().name();
    if (synthesis.isPresent()) {
      dut = synthesis.get().netlist(dut);
    }
    OptionalLong operations = count == null ? OptionalLong.empty() : OptionalLong.of(count);
    Verifier verification =
        dut.verifier(simulator, seed, operations).jobs(Limits.require("--jobs", jobs, 1, 1024));
    String what =
        name + synthesis.map(flow -> " (" + Spelling.of(flow.target()) + " netlist)").orElse("");
    try {
      Table report = verification.run().table();
      out().print("PASS " + what + "\n" + report);
      return Main.FINE;
    } catch (Disagreement failure) {
      out().println("FAIL " + what + " on " + Spelling.of(simulator) + "\n" + failure.getMessage());
      out()
          .println(
              "repeat: dithergen verify "
                  + rtl.folder()
                      .map(folder -> "--rtl " + Spelling.shellWord(folder.toString()))
                      .orElseGet(() -> design().invocation().arguments())
                  + Case.options(simulator, seed, operations)
                  + (jobs == 1 ? "" : " --jobs " + jobs)
                  + (netlist ? " --netlist" + target.arguments() : ""));
      out().flush();
      // Neither a bias nor a check that fails at power-up has anything to show.
      if (failure.cycle() > 0) {
        record(
            verification,
            failure,
            waveform != null ? waveform : OwnedFiles.unused(Path.of(name), ".vcd"));
      }
      return Main.DISAGREEMENT;
    }
  }

  /** A waveform that cannot be written must not hide the mismatch behind another exit status. */
  private void record(Verifier verification, Disagreement failure, Path file) {
    try {
      boolean again = verification.replay(failure, file);
      out()
          .println(
              "waveform: "
                  + file
                  + (again
                      ? ", at " + 10 * failure.cycle() + " ns"
                      : "; the fault did not recur there, so it depends on the power-up state"));
    } catch (UncheckedIOException | ToolException e) {
      note("warning: no waveform: " + e.getMessage());
    }
  }
}
