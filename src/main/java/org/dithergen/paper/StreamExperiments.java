package org.dithergen.paper;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.catalog.Catalog;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.model.EncoderModel;
import org.dithergen.model.MultiplierModel;
import org.dithergen.model.Pulses;
import org.dithergen.run.Engine;
import org.dithergen.spec.Format;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.StreamSpec;
import org.dithergen.study.ErrorCurves;
import org.dithergen.study.ErrorPoint;
import org.dithergen.study.Estimate;
import org.dithergen.study.Report;
import org.dithergen.study.Variants;
import org.dithergen.study.Workers;

/** The paper's section "Numerical results": representing, multiplying and averaging. */
final class StreamExperiments {
  private static final int WIDTH = 16;
  private static final Scheme CHECKED_ON_RTL = Scheme.DITHER;
  private static final double SLOPE_TOLERANCE = 0.15;
  private static final List<String> BLOCKS = List.of("encoder", "multiplier", "averager");
  private static final List<String> FORMULAS = List.of("x", "xy", "(x+y)/2");

  private final Effort effort;
  private final List<ErrorCurves> curves = new ArrayList<>();

  StreamExperiments(Effort effort, Workers workers) {
    this.effort = effort;
    for (String block : BLOCKS) {
      List<Design> designs = new ArrayList<>();
      for (Scheme scheme :
          List.of(Scheme.STOCHASTIC, Scheme.DETERMINISTIC, Scheme.DITHER, Scheme.SYSTEMATIC)) {
        for (int length = 8; length <= effort.longest(); length *= 2) {
          designs.add(
              Catalog.block(block)
                  .design(
                      Settings.NONE
                          .with(Parameters.SCHEME, scheme)
                          .with(Parameters.WIDTH, WIDTH)
                          .with(Parameters.LENGTH, length)));
        }
      }
      Predicate<Design> onRtl =
          design ->
              design.settings().get(Parameters.SCHEME).orElseThrow() == CHECKED_ON_RTL
                  && design.settings().get(Parameters.LENGTH).orElseThrow() == 16;
      curves.add(
          ErrorCurves.measure(
              block,
              designs,
              Variants.NONE,
              design ->
                  ErrorPoint.measure(
                      design,
                      effort.pairs(),
                      effort.pairTrials(),
                      onRtl.test(design) ? Engine.VERILATOR : Engine.MODEL),
              workers));
    }
  }

  void draw(Report report) {
    report.heading("Representation, multiplication and averaging");
    report.paragraph(
        ("%s uniform pairs of %s-bit operands with %s trials each, on the bit-exact model; the deterministic scheme needs one trial."
                + " Every trial of dither at N = 16 ran on RTL and agreed exactly. The systematic scheme is dithergen's, not the paper's."
                + " An unbiased scheme's measured bias is sampling noise, and follows its dashed line.")
            .formatted(effort.pairs(), WIDTH, effort.pairTrials()));
    for (int i = 0; i < curves.size(); i++) {
      ErrorCurves own = curves.get(i);
      report.plot(
          own.plot(
              "emse-" + BLOCKS.get(i),
              "Error of " + FORMULAS.get(i),
              "EMSE (value²)",
              ErrorPoint::mse,
              List.of(own.bound())));
      report.plot(
          own.plot(
              "bias-" + BLOCKS.get(i),
              "Bias of " + FORMULAS.get(i),
              "mean |bias| (value)",
              ErrorPoint::bias,
              own.dashed("if unbiased", ErrorPoint::noise)));
      report.table(own.slopes());
    }
  }

  private String each(Function<ErrorCurves, String> figure) {
    return IntStream.range(0, curves.size())
        .mapToObj(i -> FORMULAS.get(i) + ": " + figure.apply(curves.get(i)))
        .collect(joining("; "));
  }

  private void slope(
      Findings findings,
      String claim,
      String scheme,
      Function<ErrorPoint, Estimate> figure,
      double order) {
    findings.add(
        claim,
        curves.stream()
            .allMatch(own -> Math.abs(own.slope(scheme, figure).value() - order) < SLOPE_TOLERANCE),
        "slopes " + each(own -> Findings.number(own.slope(scheme, figure).value())));
  }

  void judge(Findings findings) {
    slope(findings, "Stochastic variance and EMSE fall as 1/N", "stochastic", ErrorPoint::mse, -1);
    slope(findings, "Deterministic EMSE falls as 1/N²", "deterministic", ErrorPoint::mse, -2);
    slope(
        findings,
        "Deterministic bias falls as 1/N (the table)",
        "deterministic",
        ErrorPoint::bias,
        -1);
    slope(findings, "Dither variance and EMSE fall as 1/N²", "dither", ErrorPoint::mse, -2);
    for (String scheme : List.of("stochastic", "dither")) {
      Function<ErrorCurves, Estimate> ratio =
          own ->
              Estimate.mean(
                  own.of(scheme).stream()
                      .mapToDouble(point -> point.bias().value() / point.noise())
                      .toArray());
      findings.add(
          StringUtils.capitalize(scheme) + " computing is unbiased",
          curves.stream().allMatch(own -> ratio.apply(own).value() < 1.1),
          "measured bias over sampling noise, "
              + each(own -> Findings.number(ratio.apply(own).value())));
    }
    String at = "at N = " + effort.longest();
    ToDoubleFunction<ErrorCurves> lower =
        own -> own.longest("dither").bias().value() / own.longest("stochastic").bias().value();
    findings.add(
        "The sample bias of dither is below that of stochastic",
        curves.stream().allMatch(own -> lower.applyAsDouble(own) < 1),
        "ratio " + at + ", " + each(own -> Findings.number(lower.applyAsDouble(own))));
    for (int i = 1; i < curves.size(); i++) {
      double square = Math.pow(effort.longest(), 2);
      double dither = curves.get(i).longest("dither").mse().value() * square;
      double deterministic = curves.get(i).longest("deterministic").mse().value() * square;
      findings.add(
          "Dither has a lower EMSE than deterministic for " + FORMULAS.get(i),
          dither < deterministic,
          "N² EMSE "
              + at
              + ": dither "
              + Findings.number(dither)
              + ", deterministic "
              + Findings.number(deterministic));
    }
    ErrorCurves averager = curves.get(2);
    Estimate slope = averager.slope("deterministic", ErrorPoint::bias);
    findings.add(
        "The deterministic average's bias is O(1/N²) (the text)",
        slope.value() < -2 + SLOPE_TOLERANCE,
        "slope " + slope.text());
    // Over uniform x and y the printed formula averages 1/3, and u(1-u) averages 5/24.
    Estimate variance =
        averager.longest("stochastic").variance().map(value -> value * effort.longest());
    findings.add(
        "The stochastic average has the variance (x(1-x/2) + y(1-y/2))/2N",
        variance.low() < 1.0 / 3 && variance.high() > 1.0 / 3,
        "N times the variance is "
            + variance.text()
            + "; that formula gives 0.333, and u(1-u)/N gives 0.208");
    spreading(findings);
  }

  /**
   * The printed permutation, its obvious repair, and the spreader, on the paper's own sample
   * frames.
   */
  private void spreading(Findings findings) {
    int length = 64;
    int trials = 100 * effort.pairTrials();
    long x = Math.round(Math.scalb(0.7, WIDTH));
    long y = Math.round(Math.scalb(0.3, WIDTH));
    StreamSpec spec = StreamSpec.of(Scheme.DITHER, WIDTH, length);
    EncoderModel left = new EncoderModel(spec, Format.UNARY);
    EncoderModel right = new EncoderModel(spec.withSeed(2), Format.UNARY);
    MultiplierModel ours = new MultiplierModel(spec);
    SplittableRandom random = new SplittableRandom(1);
    double[][] errors = new double[3][trials];
    double exact = ours.theory(x, y).mean();
    for (int trial = 0; trial < trials; trial++) {
      boolean[] unary = left.encode(x);
      int ones = Pulses.count(right.encode(y));
      double phase = random.nextDouble();
      errors[0][trial] =
          IntStream.rangeClosed(1, length / ones)
                  .filter(i -> unary[(int) (i * ones + phase) % length])
                  .count()
              - exact;
      errors[1][trial] =
          IntStream.range(0, ones)
                  .filter(i -> unary[(int) ((double) i * length / ones + phase)])
                  .count()
              - exact;
      errors[2][trial] = ours.multiply(x, y) - exact;
    }
    Estimate printed = Estimate.mean(errors[0]);
    findings.add(
        "The spreading permutation σ(i) = ⌊i·s + T⌋ gives an unbiased product",
        printed.low() < 0 && printed.high() > 0,
        "bias in pulses at x = 0.7, y = 0.3, N = 64: as printed %s; with ⌊i·N/s + T⌋ %s; with a phase over a whole period, as built here, %s"
            .formatted(
                printed.text(), Estimate.mean(errors[1]).text(), Estimate.mean(errors[2]).text()));
  }
}
