package org.dithergen.catalog.stream;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.expr.Curve;
import org.dithergen.expr.Interval;
import org.dithergen.model.PolynomialModel;
import org.dithergen.model.RandomSupply;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.StreamSpec;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;

/**
 * What a datasheet says of a curve: its coefficients, and the error of the fit apart from that of
 * the stream.
 */
public final class FitNotes {
  private static final int ROWS = 9;
  private static final int MOST_COLUMNS = 64;
  private static final int MOST_TRIALS = 24;

  /** What the measurement of the stream may take. */
  private static final int PULSES = 1 << 19;

  private final StreamSpec spec;
  private final Fitting fitting;
  private final Curve curve;

  public FitNotes(StreamSpec spec, Fitting fitting) {
    this.spec = spec;
    this.fitting = fitting;
    this.curve = fitting.curve();
  }

  public String markdown() {
    FitTarget target = fitting.target();
    FitTarget.Misfit misfit = fitting.misfit();
    double pulse = curve.range().span() / spec.length();
    int columns = Math.max(8, Math.min(MOST_COLUMNS, PULSES / spec.length()));
    int trials = Math.max(1, Math.min(MOST_TRIALS, PULSES / spec.length() / columns));
    long[] codes =
        LongStream.range(0, columns)
            .map(column -> (long) Math.scalb((column + 0.381966) / columns, spec.width()))
            .toArray();
    PolynomialModel model =
        new PolynomialModel(spec, curve, 1, RandomSupply.seeded(spec.seed(), spec.lfsrBits()));
    double[] fit =
        Arrays.stream(codes)
            .mapToDouble(this::share)
            .map(
                share ->
                    (curve.range().at(curve.at(share)) - target.at(curve.domain().at(share)))
                        / pulse)
            .toArray();
    double[] stream =
        Arrays.stream(codes)
            .mapToDouble(
                code ->
                    rms(
                        DoubleStream.generate(
                                () ->
                                    model.evaluate(
                                            code
                                                - (curve.polarity() == Polarity.BIPOLAR
                                                    ? 1L << (spec.width() - 1)
                                                    : 0))
                                        - spec.length() * curve.at(share(code)))
                            .limit(trials)))
            .toArray();
    double streamRms = rms(Arrays.stream(stream));
    Table errors = new Table().row("error", "in the function's units", "in pulses");
    BiConsumer<String, Double> row =
        (what, size) ->
            errors.row(what, Spelling.number(size, 2), Spelling.number(size / pulse, 2));
    row.accept("the fit, RMS", misfit.rms());
    row.accept(
        "the fit, at its worst, near x = " + Spelling.number(misfit.where(), 3), misfit.worst());
    row.accept(
        "the stream, RMS about the fit, in " + columns * trials + " runs of the model",
        streamRms * pulse);
    row.accept("both, RMS", Math.hypot(misfit.rms(), streamRms * pulse));
    return "## The fit\n\n```\n"
        + drawing()
        + "```\n\n"
        + coefficients()
        + "\nThe fit's error is the same in every run, so it is a bias. The stream's varies about the fit.\n\n"
        + errors.markdown()
        + "\n```\n"
        + plot("the fit's error, in pulses", fit)
        + "\n"
        + plot("the stream's RMS error, in pulses", stream)
        + "```\n";
  }

  private double share(long code) {
    return Math.scalb((double) code, -spec.width());
  }

  private static double rms(DoubleStream errors) {
    return Math.sqrt(errors.map(error -> error * error).average().orElseThrow());
  }

  /** A slot enters at the top, and goes right where a node's frame of x has a one. */
  private String drawing() {
    StringBuilder lines = new StringBuilder();
    for (int row = 0; row < curve.degree(); row++) {
      String indent = "  ".repeat(curve.degree() - row);
      lines
          .append((indent + "x   ".repeat(row + 1)).stripTrailing())
          .append('\n')
          .append((indent.substring(1) + "/ \\ ".repeat(row + 1)).stripTrailing())
          .append('\n');
    }
    return lines
        + IntStream.rangeClosed(0, curve.degree())
            .mapToObj(index -> StringUtils.rightPad("c" + index, 4))
            .collect(joining())
        + "a slot goes right where x has a one, and takes a pulse of the c that it reaches\n";
  }

  private String coefficients() {
    Table table =
        new Table()
            .row(
                Stream.concat(
                        Stream.of("x from"),
                        IntStream.rangeClosed(0, curve.degree()).mapToObj(index -> "c" + index))
                    .toList());
    double[][] all = curve.coefficients();
    for (int segment = 0; segment < all.length; segment++) {
      table.row(
          DoubleStream.concat(
                  DoubleStream.of(curve.domain().at((double) segment / all.length)),
                  Arrays.stream(all[segment]))
              .mapToObj(value -> Spelling.number(value, 5))
              .toList());
    }
    return "Each coefficient is a share of the range " + curve.range() + ".\n\n" + table.markdown();
  }

  private String plot(String title, double[] values) {
    DoubleSummaryStatistics ends =
        DoubleStream.concat(Arrays.stream(values), DoubleStream.of(0, 0.01)).summaryStatistics();
    Interval scale = new Interval(ends.getMin(), ends.getMax());
    StringBuilder lines = new StringBuilder(title + "\n");
    for (int row = ROWS - 1; row >= 0; row--) {
      long level = row;
      String marks =
          Arrays.stream(values)
              .mapToObj(value -> Math.round(scale.shareOf(value) * (ROWS - 1)) == level ? "*" : " ")
              .collect(joining());
      lines
          .append(
              (String.format(Locale.ROOT, "%8.3f |", scale.at(row / (ROWS - 1.0))) + marks)
                  .stripTrailing())
          .append('\n');
    }
    return lines
        + " ".repeat(9)
        + "+"
        + "-".repeat(values.length)
        + " x in "
        + curve.domain()
        + "\n";
  }
}
