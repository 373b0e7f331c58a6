package org.dithergen.paper;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.spec.Rounding;
import org.dithergen.spec.Variant;
import org.dithergen.study.Estimate;
import org.dithergen.study.Plot;
import org.dithergen.study.Report;
import org.dithergen.study.Workers;
import org.dithergen.support.Words;

/** A classifier's accuracy against k, in one variant of the matrix product. */
final class NetworkExperiment {
  /** Accuracies this close, in percentage points, count as similar. */
  private static final double SIMILAR = 3;

  private final String name;
  private final String title;
  private final Classifier classifier;
  private final Sweep sweep;

  NetworkExperiment(
      String network, Classifier classifier, Variant variant, int trials, Workers workers) {
    this.name = network + "-" + Words.of(variant);
    this.title = StringUtils.capitalize(network) + ", " + Words.of(variant);
    this.classifier = classifier;
    // Where each matrix is rounded once, lanes speed up the RTL and change no result.
    int lanes = variant.roundsRightOnce() ? 2 : 1;
    this.sweep =
        new Sweep(
            name,
            Sweep.ALL_BITS,
            trials,
            true,
            workers,
            trial ->
                classifier.accuracy(
                    trial.settings(trial.size(), variant).with(Parameters.LANES, lanes),
                    trial.seed(),
                    trial.engine()));
  }

  void draw(Report report) {
    report.heading(title);
    report.paragraph(
        "%s. %s trials for each point, on the bit-exact model. The first dither trial at k = 2 ran every image through the RTL and agreed exactly."
            .formatted(StringUtils.capitalize(classifier.describe()), sweep.trials));
    List<Plot.Series> lines = new ArrayList<>(sweep.means());
    lines.add(
        new Plot.Series(
            "",
            "floating point",
            false,
            sweep.line(Rounding.NEAREST, unused -> Estimate.exact(classifier.baseline))));
    report.plot(
        new Plot(
            "accuracy-" + name,
            title + ": mean accuracy",
            Sweep.BITS,
            new Plot.Axis("accuracy (%)", Plot.Scale.LINEAR),
            lines));
    report.plot(
        new Plot(
            "variance-" + name,
            title + ": variance of the accuracy",
            Sweep.BITS,
            new Plot.Axis("variance (percentage points²)", Plot.Scale.LOG_10),
            sweep.variances()));
    report.table(sweep.table("k"));
  }

  /** The k at which both random schemes beat nearest rounding by more than a point. */
  List<Integer> gains() {
    return sweep.sizes.stream()
        .filter(
            k ->
                Math.min(
                        sweep.mean(Rounding.DITHER, k).low(),
                        sweep.mean(Rounding.STOCHASTIC, k).low())
                    > sweep.mean(Rounding.NEAREST, k).value() + 1)
        .toList();
  }

  String figures(int k) {
    return "at k = "
        + k
        + ": "
        + Stream.of(Rounding.NEAREST, Rounding.STOCHASTIC, Rounding.DITHER)
            .map(s -> Words.of(s) + " " + Findings.number(sweep.mean(s, k).value()) + "%")
            .collect(joining(", "));
  }

  void judgeGain(Findings findings, String claim, List<Integer> needed) {
    findings.add(
        title + ": " + claim,
        gains().containsAll(needed),
        "both gain over a point at " + Findings.sizes(gains()) + "; " + figures(needed.get(0)));
  }

  void judgeLead(Findings findings, boolean better) {
    ToDoubleFunction<Integer> lead =
        k -> sweep.mean(Rounding.DITHER, k).value() - sweep.mean(Rounding.STOCHASTIC, k).value();
    int widest =
        Collections.max(
            sweep.sizes, Comparator.comparingDouble(k -> Math.abs(lead.applyAsDouble(k))));
    findings.add(
        title
            + ": dither's accuracy is "
            + (better ? "better than" : "within " + (int) SIMILAR + " points of")
            + " stochastic's",
        better
            ? sweep.above(Rounding.DITHER, Rounding.STOCHASTIC).contains(widest)
            : Math.abs(lead.applyAsDouble(widest)) < SIMILAR,
        "its largest lead is "
            + Findings.number(lead.applyAsDouble(widest))
            + " points, at k = "
            + widest);
  }

  void judgeVariance(Findings findings) {
    ToDoubleBiFunction<Rounding, Integer> variance =
        (scheme, k) -> StatUtils.variance(sweep.samples(scheme, k));
    Estimate ratio =
        Estimate.mean(
                sweep.sizes.stream()
                    .mapToDouble(
                        k ->
                            Math.log(
                                variance.applyAsDouble(Rounding.DITHER, k)
                                    / variance.applyAsDouble(Rounding.STOCHASTIC, k)))
                    .filter(Double::isFinite)
                    .toArray())
            .map(Math::exp);
    findings.add(
        title + ": dither's accuracy varies less than stochastic's",
        ratio.high() < 1
            ? Findings.Verdict.HOLDS
            : ratio.low() > 1 ? Findings.Verdict.FAILS : Findings.Verdict.OPEN,
        "ratio of variances, geometric mean over k: %s (%s to %s)"
            .formatted(
                Findings.number(ratio.value()),
                Findings.number(ratio.low()),
                Findings.number(ratio.high())));
  }
}
