package org.dithergen.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dithergen.flow.Synthesis;
import org.dithergen.run.Engine;
import org.dithergen.study.Characterization;
import org.dithergen.study.Report;
import org.dithergen.study.Workers;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description =
        "Measure bias, variance, MSE and worst error against N. --scheme takes a list (default: all four), and -N a list or a doubling range (default 8..1024).",
    footer = {
      "",
      "Examples:",
      "  dithergen characterize multiplier --scheme dither,systematic -N 8..1024 --width 16",
      "  dithergen characterize averager --target-rmse 0.001"
    })
final class CharacterizeCommand extends BlockAction {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      description = "For index.html, the plots and their data (default reports/BLOCK).")
  private @Nullable Path output;

  @Option(
      names = "--operands",
      paramLabel = "P",
      description = "Uniform operand sets (default 1000).")
  private int sets = 1000;

  @Option(names = "--trials", paramLabel = "T", description = "Trials for each set (default 100).")
  private int trials = 100;

  @Option(names = "--rtl", description = "Take the figures from Verilator in place of the model.")
  private boolean rtl;

  @Option(names = "--synth", description = "Add error against area.")
  private boolean synth;

  @Mixin private TargetOptions target = new TargetOptions();

  @Option(
      names = "--target-rmse",
      paramLabel = "E",
      description = "Name the smallest N with this RMS error, in each scheme.")
  private @Nullable Double rmse;

  @Mixin private JobsOption jobs = new JobsOption();

  @Override
  public Integer call() throws IOException {
    Characterization study =
        new Characterization(
            block(), settings(), sets, trials, new Workers(jobs.threads(), progress()));
    Optional<Synthesis> synthesis = target.synthesis(synth, "--synth");
    Report report = new Report(output != null ? output : Path.of("reports", block().name()));
    out()
        .print(
            study.run(
                report,
                rtl ? Engine.VERILATOR : Engine.MODEL,
                synthesis,
                rmse == null ? OptionalDouble.empty() : OptionalDouble.of(rmse)));
    out().println("\nreport: " + report.write("Error of the " + block().name(), this::note));
    return Main.FINE;
  }
}
