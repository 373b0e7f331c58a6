package org.dithergen.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dithergen.paper.Effort;
import org.dithergen.paper.Reproduction;
import org.dithergen.study.Report;
import org.dithergen.study.Workers;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description =
        "Repeat every experiment of the paper, and put each claim beside what is measured.",
    footer = {
      "",
      "Examples:",
      "  dithergen reproduce --quick -o paper",
      "  dithergen reproduce --mnist data/mnist -o paper"
    })
final class ReproduceCommand extends Action {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      description = "For index.html, the plots and their data (default reports/paper).")
  private Path output = Path.of("reports", "paper");

  @Option(names = "--quick", description = "Fewer trials and images: a minute or two.")
  private boolean quick;

  @Option(
      names = "--trials",
      paramLabel = "T",
      description = "Trials of each network at each k (default 20; quick 4).")
  private @Nullable Integer trials;

  @Option(
      names = "--mnist",
      paramLabel = "DIR",
      description =
          "MNIST's four IDX files, for the one-layer network (default: it uses Fashion-MNIST).")
  private @Nullable Path mnist;

  @Option(
      names = "--fashion-mnist",
      paramLabel = "DIR",
      description = "Fashion-MNIST's (default: Debian's dataset-fashion-mnist).")
  private @Nullable Path fashion;

  @Option(
      names = "--softmax-weights",
      paramLabel = "FILE",
      description = "Your own 784 x 10 layer, as .npy or CSV, in place of training one.")
  private @Nullable Path softmaxWeights;

  @Option(names = "--softmax-bias", paramLabel = "FILE", description = "Its 10 biases.")
  private @Nullable Path softmaxBias;

  @Option(
      names = "--mlp-weights",
      arity = "3",
      paramLabel = "FILE",
      description = "Your own three layers.")
  private List<Path> mlpWeights = new ArrayList<>();

  @Option(names = "--mlp-bias", arity = "3", paramLabel = "FILE", description = "Their biases.")
  private List<Path> mlpBiases = new ArrayList<>();

  @Mixin private JobsOption jobs = new JobsOption();

  @Override
  public Integer call() throws IOException {
    Effort effort = quick ? Effort.QUICK : Effort.FULL;
    Reproduction study =
        new Reproduction(
            trials == null ? effort : effort.withTrials(trials),
            Optional.ofNullable(mnist),
            Optional.ofNullable(fashion),
            new Reproduction.Weights(
                Stream.ofNullable(softmaxWeights).toList(),
                Stream.ofNullable(softmaxBias).toList()),
            new Reproduction.Weights(mlpWeights, mlpBiases),
            new Workers(jobs.threads(), progress()),
            this::note);
    Report report = new Report(output);
    out().print(study.run(report));
    out().println("\nreport: " + report.write("Dither computing, reproduced", this::note));
    return Main.FINE;
  }
}
