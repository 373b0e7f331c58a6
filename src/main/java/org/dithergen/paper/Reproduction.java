package org.dithergen.paper;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.dithergen.spec.Variant;
import org.dithergen.study.Report;
import org.dithergen.study.Workers;
import org.dithergen.text.Spelling;
import org.dithergen.tools.Tool;

/** Every experiment of the paper, with each of its claims beside what was measured. */
public final class Reproduction {
  public static final String PAPER =
      "C. W. Wu, \"Dither computing: a hybrid deterministic-stochastic computing framework\"";

  private static final double PAPER_BASELINE = 92.4;

  private final Effort effort;
  private final Workers workers;
  private final boolean digits;
  private final List<Supplier<Classifier>> classifiers;

  /** A user's own network; with no weight files, one is trained. */
  public record Weights(List<Path> weights, List<Path> biases) {}

  /** Reads the test images and any weights now, so that bad input shows at once. */
  public Reproduction(
      Effort effort,
      Optional<Path> mnist,
      Optional<Path> fashion,
      Weights oneLayer,
      Weights deep,
      Workers workers,
      Consumer<String> notes) {
    this.effort = effort;
    this.workers = workers;
    this.digits = mnist.isPresent();
    Path clothes = Images.fashion(fashion);
    classifiers =
        List.of(
            classifier(mnist.orElse(clothes), oneLayer, List.of(), notes),
            classifier(clothes, deep, List.of(128, 64), notes));
  }

  private Supplier<Classifier> classifier(
      Path folder, Weights own, List<Integer> hidden, Consumer<String> notes) {
    Images images = new Images(folder, "t10k", effort.images(), notes);
    if (own.weights.isEmpty() && own.biases.isEmpty()) {
      // One layer trains so fast that a quick run has no need to skimp.
      Training training =
          hidden.isEmpty()
              ? new Training(hidden, Effort.FULL.epochs(), 0.004)
              : new Training(hidden, effort.epochs(), 0.01);
      return () -> new Classifier(training.network(folder, notes), images);
    }
    Network network = Network.read(own.weights, own.biases, notes);
    return () -> new Classifier(network, images);
  }

  /** Fills the report, and returns the table of claims as text. */
  public String run(Report report) {
    Tool.VERILATOR.version();
    List<Classifier> ready = workers.map("training", classifiers, Supplier::get);
    StreamExperiments streams = new StreamExperiments(effort, workers);
    MatrixExperiments matrices = new MatrixExperiments(effort, workers);
    Findings findings = new Findings();
    streams.judge(findings);
    matrices.judge(findings);
    double baseline = ready.get(0).baseline;
    findings.add(
        "One layer classifies 92.4% of MNIST's digits in floating point",
        !digits
            ? Findings.Verdict.UNTESTED
            : Math.abs(baseline - PAPER_BASELINE) < 0.5
                ? Findings.Verdict.HOLDS
                : Findings.Verdict.FAILS,
        Spelling.number(baseline, 4)
            + "%"
            + (digits ? "" : " on Fashion-MNIST; give --mnist DIR for the digits"));
    List<NetworkExperiment> networks = new ArrayList<>();
    for (Variant variant : Variant.values()) {
      NetworkExperiment experiment =
          new NetworkExperiment("one-layer", ready.get(0), variant, effort.trials(), workers);
      experiment.judgeGain(
          findings, "dither and stochastic beat nearest for small k > 1", List.of(2, 3));
      experiment.judgeLead(findings, claimsLead(variant));
      experiment.judgeVariance(findings);
      networks.add(experiment);
    }
    NetworkExperiment deep =
        new NetworkExperiment(
            "three-layer", ready.get(1), Variant.SEPARATE, effort.trials(), workers);
    deep.judgeGain(findings, "dither and stochastic help at k = 3 and 4", List.of(3, 4));
    deep.judgeVariance(findings);
    networks.add(deep);

    String data =
        (digits
                ? "The one-layer experiments use MNIST (LeCun, Cortes and Burges)"
                : "No MNIST folder was given, so the one-layer experiments use Fashion-MNIST")
            + "; the three-layer one uses Fashion-MNIST (Xiao, Rasul and Vollgraf).";
    report.paragraph(
        "The experiments of "
            + PAPER
            + ". "
            + data
            + (effort.pairs() < Effort.FULL.pairs()
                ? " This is a quick run, with few trials and images."
                : ""));
    report.heading("Claims");
    report.table(findings.table);
    report.attach("claims", ".md", findings.table.markdown());
    streams.draw(report);
    matrices.draw(report);
    networks.forEach(experiment -> experiment.draw(report));
    return data + "\n\n" + findings.text();
  }

  /** Whether the paper has dither rounding ahead of stochastic, and not just level with it. */
  private static boolean claimsLead(Variant variant) {
    return switch (variant) {
      case LEFT_ONCE -> true;
      case PER_PRODUCT, SEPARATE -> false;
    };
  }
}
