package org.dithergen.cli;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.util.List;
import org.apache.commons.lang3.function.Failable;
import org.dithergen.catalog.Block;
import org.dithergen.pack.Json;
import org.dithergen.synth.Synthesis;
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
  @Mixin private SourceOptions source = new SourceOptions();

  @Mixin private TargetOptions target = new TargetOptions();

  @Option(names = "--json", description = "Print JSON in place of a table.")
  private boolean json;

  @Override
  public Integer call() throws IOException {
    Synthesis flow = target.synthesis();
    List<Subject> subjects = distinctSubjects(source, Block::design);
    int threads = Runtime.getRuntime().availableProcessors();
    if (!json) {
      return Checked.each(
          this,
          subjects,
          threads,
          List.of("size", "Fmax (MHz)", "latency", "interval"),
          subject -> {
            SynthesisReport report = flow.run(subject.dut());
            return new Checked(Main.FINE, report.table(), report.row());
          });
    }
    List<JsonObject> reports =
        progress()
            .mapQuietly(
                "designs",
                subjects,
                threads,
                subject -> Failable.apply(flow::run, subject.dut()).json());
    out()
        .print(
            Json.text(
                subjects.get(0).isOneOfMany()
                    ? Json.array(reports, report -> report)
                    : reports.get(0)));
    return Main.FINE;
  }
}
