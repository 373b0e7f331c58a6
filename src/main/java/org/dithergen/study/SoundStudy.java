package org.dithergen.study;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Channels;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.PortFormat;
import org.dithergen.run.Engine;
import org.dithergen.signal.Hearing;
import org.dithergen.spec.Limits;
import org.dithergen.spec.Rounding;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;

/**
 * A shaper's noise beside that of truncation and of the rounder: its spectrum, and its steadiness.
 */
public final class SoundStudy {
  private static final int USUAL_RATE = 48_000;
  private static final int TONE_HERTZ = 1000;

  /** In steps. At 16 bits that is -87 dBFS. */
  private static final double QUIET = 1.5;

  /** No short pattern of ups gives this fraction. */
  private static final double STEADY = 0.37;

  private static final int FOR_SPECTRUM = 128 * Spectrum.LENGTH;

  /** Each level's samples come in parts, whose spread gives the intervals. */
  private static final int PARTS = 16;

  private static final int FOR_LEVEL = PARTS * 4096;

  private static final int CONSTANTS = 16;

  private final Design design;
  private final Engine engine;
  private final Workers workers;
  private final int rate;
  private final int bits;

  /** One signal's errors, by what rounded it. */
  private record Errors(Map<String, double[]> byLabel) {
    List<Plot.Series> series(Function<double[], List<Plot.Point>> points) {
      return byLabel.entrySet().stream()
          .map(each -> Plot.Series.measured(each.getKey(), points.apply(each.getValue())))
          .toList();
    }

    double[] of(String label) {
      return requireNonNull(byLabel.get(label));
    }
  }

  /**
   * Given any rate, which then only labels the frequencies. Every channel has the errors of one.
   */
  public SoundStudy(Design shaper, Optional<Integer> rate, Engine engine, Workers workers) {
    design = shaper.with(Parameters.CHANNELS, Channels.ONE);
    this.engine = engine;
    this.workers = workers;
    this.rate = Limits.require("for a study, rate", rate.orElse(USUAL_RATE), 8000, 1_000_000);
    int width = design.settings().get(Parameters.WIDTH).orElseThrow();
    bits = design.settings().get(Parameters.BITS).orElseThrow();
    if (bits == width || bits < 3) {
      throw new SpecException(
          "a study needs bits to drop, and room for its signals; choose --bits from 3 to one less than --width");
    }
  }

  /** Fills the report, and returns its table as text. */
  public String run(Report report) {
    Errors tone = measure("tone", FOR_SPECTRUM, i -> QUIET * sine(i, TONE_HERTZ));
    Errors steady = measure("constant", FOR_SPECTRUM, i -> STEADY);
    Errors constants =
        measure("constants", (CONSTANTS + 1) * FOR_LEVEL, i -> constant(i / FOR_LEVEL));
    // This frequency meets ever new phases.
    Errors levels =
        measure(
            "levels",
            levels() * FOR_LEVEL,
            i -> Math.scalb(sine(i, TONE_HERTZ - 3), bits - 1 - halvings(i / FOR_LEVEL)));

    Table table =
        new Table()
            .row(
                "",
                "least variance",
                "greatest",
                "worst mean",
                "spur (dB)",
                "noise (dB)",
                "by hearing",
                "by ITU-R 468");
    for (String label : tone.byLabel.keySet()) {
      DoubleSummaryStatistics variances =
          Stream.of(constants, levels)
              .flatMap(errors -> stretches(errors.of(label)))
              .mapToDouble(StatUtils::variance)
              .summaryStatistics();
      Spectrum spectrum = new Spectrum(tone.of(label));
      table.row(
          label,
          Spelling.number(variances.getMin() < 1e-12 ? 0 : variances.getMin(), 3),
          Spelling.number(variances.getMax(), 3),
          fixed(
              stretches(constants.of(label))
                  .mapToDouble(errors -> Math.abs(StatUtils.mean(errors)))
                  .max()
                  .orElseThrow(),
              3),
          fixed(Math.max(spectrum.spur(), new Spectrum(steady.of(label)).spur()), 1),
          fixed(spectrum.weighted(rate, hertz -> 1), 1),
          fixed(spectrum.weighted(rate, Hearing::thresholdWeight), 1),
          fixed(spectrum.weighted(rate, Hearing::itu468Weight), 1));
    }
    String method =
        "%s: errors in steps, on %s, with frequencies at %s Hz."
            .formatted(design.invocation().arguments(), engine.source(), rate);
    Transcript summary = new Transcript();
    summary.say(report, method);
    summary.show(report, table);
    report.paragraph(
        ("The variances are over %s constants and %s levels of a tone, with %s samples each, so chance moves them by a few per cent. A spur is a bin's height over those around it, on the two signals whose spectra follow."
                + " The last three columns are for the first of those, in dB over plain triangular dither: unweighted, under the threshold of hearing, and under ITU-R 468. A variance of 0 is not drawn.")
            .formatted(CONSTANTS + 1, levels(), FOR_LEVEL));
    report.plot(spectrum("tone", "a 1 kHz tone of " + QUIET + " steps", tone));
    report.plot(spectrum("constant", "a constant of " + STEADY + " steps", steady));
    report.plot(
        power("constant", "a constant input", "input (steps)", constants, SoundStudy::constant));
    report.plot(
        power(
            "tone",
            "the level of a tone",
            "level (dBFS)",
            levels,
            level -> -20 * Math.log10(2) * halvings(level)));
    return summary.toString();
  }

  private static String fixed(double value, int places) {
    return BigDecimal.valueOf(value).setScale(places, RoundingMode.HALF_EVEN).toPlainString();
  }

  private double sine(int sample, int hertz) {
    return Math.sin(2 * Math.PI * hertz * sample / rate);
  }

  private static double constant(int number) {
    return (double) number / CONSTANTS;
  }

  /** From half of full scale down to a sixteenth of a step. */
  private int levels() {
    return bits + 3;
  }

  private int halvings(int level) {
    return levels() - level;
  }

  private Errors measure(String name, int count, IntToDoubleFunction signal) {
    PortFormat format = design.calculation("a study").operands().get(0).format();
    double[] samples =
        IntStream.range(0, count)
            .mapToDouble(i -> format.decode(format.encode(signal.applyAsDouble(i))))
            .toArray();
    List<Rounding> schemes = List.of(Rounding.STOCHASTIC, Rounding.SYSTEMATIC);
    Iterator<double[]> measured =
        workers
            .map(
                name,
                Stream.concat(
                        schemes.stream().map(scheme -> Rivals.rounder(design, scheme)),
                        Stream.of(design))
                    .toList(),
                each -> {
                  DoubleStream.Builder errors = DoubleStream.builder();
                  SignalDesign.of(each).play(engine, Arrays.stream(samples), errors);
                  return errors.build().toArray();
                })
            .iterator();
    Map<String, double[]> all = new LinkedHashMap<>();
    all.put(Rivals.TRUNCATION, Arrays.stream(samples).map(x -> Math.floor(x) - x).toArray());
    schemes.forEach(scheme -> all.put(Rivals.label(scheme), measured.next()));
    all.put(design.block().name(), measured.next());
    return new Errors(all);
  }

  private static Stream<double[]> stretches(double[] errors) {
    return IntStream.range(0, errors.length / FOR_LEVEL)
        .mapToObj(level -> Arrays.copyOfRange(errors, level * FOR_LEVEL, (level + 1) * FOR_LEVEL));
  }

  private Plot spectrum(String name, String signal, Errors errors) {
    return new Plot(
        "spectrum-" + name,
        "Error spectrum: " + signal,
        new Plot.Axis("frequency (kHz)", Plot.Scale.LINEAR),
        new Plot.Axis("dB over plain triangular dither", Plot.Scale.LINEAR),
        errors.series(own -> new Spectrum(own).points(rate)));
  }

  private static Plot power(
      String name, String against, String axis, Errors errors, IntToDoubleFunction level) {
    int part = FOR_LEVEL / PARTS;
    return new Plot(
        "power-" + name,
        "Noise power against " + against,
        new Plot.Axis(axis, Plot.Scale.LINEAR),
        new Plot.Axis("error variance (steps²)", Plot.Scale.LOG_10),
        errors.series(
            own ->
                IntStream.range(0, own.length / FOR_LEVEL)
                    .mapToObj(
                        at ->
                            new Plot.Point(
                                level.applyAsDouble(at),
                                Estimate.mean(
                                    IntStream.range(at * PARTS, (at + 1) * PARTS)
                                        .mapToDouble(
                                            each -> StatUtils.variance(own, each * part, part))
                                        .toArray())))
                    .toList()));
  }
}
