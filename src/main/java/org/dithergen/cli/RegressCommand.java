package org.dithergen.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.dithergen.project.Case;
import org.dithergen.project.Regression;
import org.dithergen.project.Suite;
import org.dithergen.project.SuiteShard;
import org.dithergen.support.AtomicFile;
import org.dithergen.verify.DesignUnderTest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Verify every case of a suite file.",
    footer = {
      "",
      "Examples:",
      "  dithergen regress sim/smoke.yaml --junit results.xml",
      "  dithergen regress sim/nightly.yaml --shard 2/4 --coverage"
    })
final class RegressCommand extends Action {
  @CommandLine.Parameters(
      paramLabel = "SUITE.yaml",
      description = "Blocks, with a list of values for each parameter, and packages' folders.")
  private Path suite = Path.of("");

  @Mixin private JobsOption jobs = new JobsOption();

  @Option(
      names = "--shard",
      paramLabel = "K/M",
      description = "Run only share K of M, counted from 1.")
  private String shard = "1/1";

  @Option(
      names = "--junit",
      paramLabel = "FILE",
      description = "Also write the results as JUnit XML.")
  private @Nullable Path junit;

  @Option(names = "--coverage", description = "Report Verilator's line and toggle coverage.")
  private boolean coverage;

  @Option(names = "--list", description = "Print each case's command, and run nothing.")
  private boolean list;

  @Override
  public Integer call() throws IOException {
    requireDistinct(junit, suite);
    SuiteShard share = SuiteShard.parse(shard);
    List<Case> cases = Suite.read(suite, this::note).stream().filter(share::holds).toList();
    if (list) {
      cases.forEach(item -> out().println("dithergen verify " + item.arguments()));
      return Main.FINE;
    }
    // Opened first, so that a bad path shows before a night's work and not after it.
    try (AtomicFile report = junit == null ? null : new AtomicFile(junit)) {
      Regression regression =
          Regression.run(cases, DesignUnderTest::of, jobs.threads(), coverage, progress());
      out().print(regression.summary(coverage));
      if (report != null) {
        report.fill(regression.junitXml(String.valueOf(suite.getFileName())));
        report.commit();
      }
      if (regression.count(Regression.Verdict.FAILED) > 0) {
        return Main.DISAGREEMENT;
      }
      return regression.count(Regression.Verdict.ERROR) > 0 ? Main.TOOL_FAILED : Main.FINE;
    }
  }
}
