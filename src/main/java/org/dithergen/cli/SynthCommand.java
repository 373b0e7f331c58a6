package org.dithergen.cli;

import java.io.IOException;
import org.dithergen.synth.SynthesisReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Synthesize a block with Yosys, and report its size and speed.",
    footer = {
      "",
      "Examples:",
      "  dithergen synth multiplier --scheme systematic --width 8 --target ice40",
      "  dithergen synth rounder --target asic --liberty cells.lib --json"
    })
final class SynthCommand extends BlockAction {
  @Mixin private RtlOption rtl = new RtlOption();

  @Mixin private TargetOptions target = new TargetOptions();

  @Option(names = "--json", description = "Print JSON in place of a table.")
  private boolean json;

  @Override
  public Integer call() throws IOException {
    SynthesisReport report = target.synthesis().run(underTest(rtl, this::design));
    out().print(json ? report.json() : report.table());
    return Main.FINE;
  }
}
