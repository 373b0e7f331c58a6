package org.dithergen.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dithergen.paper.Effort;
import org.dithergen.paper.Reproduction;
import org.dithergen.paper.TrainingStudy;
import org.dithergen.spec.SpecException;
import org.dithergen.study.Report;
import org.dithergen.study.Workers;
import org.dithergen.support.Words;
import org.dithergen.text.Spelling;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description =
        "Repeat every experiment of the paper, and put each claim beside what is measured. Or repeat the study of training in low-precision floating point.",
    footer = {
      "",
      "Examples:",
      "  dithergen reproduce --quick -o paper",
      "  dithergen reproduce --mnist data/mnist -o paper",
      "  dithergen reproduce training"
    })
final class ReproduceCommand extends Action {
  private enum Study {
    PAPER,
    TRAINING
  }

  @CommandLine.Parameters(
      arity = "0..1",
      paramLabel = "STUDY",
      description = "paper (default), or training.")
  private String study = Words.of(Study.PAPER);

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      description = "For index.html, the plots and their data (default reports/STUDY).")
  private @Nullable Path output;

  @Option(names = "--quick", description = "Fewer trials and images: a minute or two.")
  private boolean quick;

  @Option(
      names = "--trials",
      paramLabel = "T",
      description =
          "Trials of each network at each k (default 20; quick 4); for training, seeds (default 8; quick 3).")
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
    Study chosen = Spelling.parse(Study.class, "study", study);
    Workers workers = new Workers(jobs.threads(), progress());
    Function<Report, String> work =
        switch (chosen) {
          case PAPER -> paper(workers)::run;
          case TRAINING -> training(workers)::run;
        };
    Report report = new Report(output != null ? output : Path.of("reports", Words.of(chosen)));
    out().print(work.apply(report));
    String title =
        chosen == Study.PAPER
            ? "Dither computing, reproduced"
            : "Training in low-precision floating point";
    out().println("\nreport: " + report.write(title, this::note));
    return Main.FINE;
  }

  private TrainingStudy training(Workers workers) {
    if (mnist != null
        || softmaxWeights != null
        || softmaxBias != null
        || !mlpWeights.isEmpty()
        || !mlpBiases.isEmpty()) {
      throw new SpecException(
          "the training study makes its own networks from Fashion-MNIST; drop --mnist, and the weights and biases");
    }
    TrainingStudy.Size size = quick ? TrainingStudy.Size.QUICK : TrainingStudy.Size.FULL;
    return new TrainingStudy(
        trials == null ? size : size.withSeeds(trials),
        Optional.ofNullable(fashion),
        workers,
        this::note);
  }

  private Reproduction paper(Workers workers) {
    Effort effort = quick ? Effort.QUICK : Effort.FULL;
    return new Reproduction(
        trials == null ? effort : effort.withTrials(trials),
        Optional.ofNullable(mnist),
        Optional.ofNullable(fashion),
        new Reproduction.Weights(
            Stream.ofNullable(softmaxWeights).toList(), Stream.ofNullable(softmaxBias).toList()),
        new Reproduction.Weights(mlpWeights, mlpBiases),
        workers,
        this::note);
  }
}
