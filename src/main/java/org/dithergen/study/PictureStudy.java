package org.dithergen.study;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.ErrorTally;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.signal.FrcDefinition;
import org.dithergen.data.media.Picture;
import org.dithergen.data.media.Png;
import org.dithergen.run.Engine;
import org.dithergen.run.PictureRun;
import org.dithergen.signal.FrameRate;
import org.dithergen.signal.Mask;
import org.dithergen.spec.Rounding;
import org.dithergen.support.Words;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;

/**
 * Frame-rate control beside truncation and the rounder: a ramp as pictures, and flat fields in
 * figures.
 */
public final class PictureStudy {
  private static final int COLUMNS = 256;
  private static final int ROWS = 32;

  /** The most steps of the results that the ramp rises by. */
  private static final int STEPS = 8;

  private static final int ZOOM = 3;

  /** The side of a flat field, and of the squares whose means are taken. */
  private static final int FIELD = 32;

  private static final int SQUARE = 4;

  /** The most fractions whose flat fields are shown. */
  private static final int MOST_FIELDS = 16;

  private final Design design;
  private final FrameRate control;
  private final Engine engine;
  private final Workers workers;
  private final int fractionBits;

  /** Every colour has the errors of one. */
  public PictureStudy(Design frc, Engine engine, Workers workers) {
    design = frc.with(Parameters.LANES, 1);
    control = PictureRun.control(design);
    this.engine = engine;
    this.workers = workers;
    fractionBits = control.width() - control.bits();
  }

  /** Fills the report, and returns its table as text. */
  public String run(Report report) {
    Map<String, Design> designs = new LinkedHashMap<>();
    designs.put(Rivals.label(Rounding.STOCHASTIC), Rivals.rounder(design, Rounding.STOCHASTIC));
    Stream.of(Mask.values())
        .forEach(
            mask -> designs.put("frc, " + Words.of(mask), design.with(FrcDefinition.MASK, mask)));
    Table table =
        new Table()
            .row(
                "",
                "a pixel",
                "a 4x4 mean",
                "a frame's mean",
                "a pixel's mean over " + control.period() + " frames");
    double truncated =
        Math.sqrt(
            fields()
                .mapToDouble(code -> Math.pow(Math.scalb((double) code, -fractionBits), 2))
                .average()
                .orElseThrow());
    table.row(
        Stream.concat(
                Stream.of(Rivals.TRUNCATION),
                Collections.nCopies(4, Spelling.number(truncated, 2)).stream())
            .toList());
    workers
        .map(
            "flat fields",
            List.copyOf(designs.entrySet()),
            each -> row(each.getKey(), each.getValue()))
        .forEach(table::row);
    String method =
        "%s: RMS errors in steps, on flat fields of %s by %2$s within the darkest step, on %s."
            .formatted(design.invocation().arguments(), FIELD, engine.source());
    Transcript summary = new Transcript();
    summary.say(report, method);
    summary.show(report, table);
    ramp(report);
    report.plot(white());
    return summary.toString();
  }

  /** Odd spacing keeps the codes' low bits in play. */
  private IntStream fields() {
    int codes = 1 << fractionBits;
    return IntStream.range(0, Math.min(codes, MOST_FIELDS))
        .map(field -> field * ((codes / MOST_FIELDS) | 1) % codes);
  }

  private List<String> row(String label, Design rounding) {
    List<ErrorTally> errors = Stream.generate(ErrorTally::new).limit(4).toList();
    fields()
        .forEach(
            code -> {
              double exact = rounding.calculation("a study").exactValues(new long[] {code})[0];
              PictureRun run =
                  new PictureRun(
                      rounding,
                      new Picture(FIELD, FIELD, 1, control.width(), place -> code),
                      control.period());
              run.play(
                  engine,
                  frame -> {
                    means(frame, 1).forEach(mean -> errors.get(0).add(mean - exact));
                    means(frame, SQUARE).forEach(mean -> errors.get(1).add(mean - exact));
                    means(frame, FIELD).forEach(mean -> errors.get(2).add(mean - exact));
                  });
              IntStream.range(0, FIELD * FIELD)
                  .forEach(place -> errors.get(3).add(run.mean(place) - exact));
            });
    return Stream.concat(
            Stream.of(label),
            errors.stream().map(each -> Spelling.number(Math.sqrt(each.mse()), 2)))
        .toList();
  }

  /** Of the squares with this side that tile a field. */
  private static DoubleStream means(Picture frame, int side) {
    int across = FIELD / side;
    return IntStream.range(0, across * across)
        .mapToDouble(
            square ->
                IntStream.range(0, side * side)
                    .map(
                        i ->
                            frame.sample(
                                (square / across * side + i / side) * FIELD
                                    + square % across * side
                                    + i % side))
                    .average()
                    .orElseThrow());
  }

  private void ramp(Report report) {
    int steps = Math.min(STEPS, (1 << control.bits()) - 1);
    Picture ramp =
        new Picture(
            COLUMNS,
            ROWS,
            1,
            control.width(),
            place -> place % COLUMNS * (steps << fractionBits) / (COLUMNS - 1));
    List<Picture> noisy = new ArrayList<>();
    new PictureRun(Rivals.rounder(design, Rounding.STOCHASTIC), ramp, 1).play(engine, noisy::add);
    List<Picture> frames = new ArrayList<>();
    PictureRun run = new PictureRun(design, ramp, control.period());
    run.play(engine, frames::add);
    report.heading("A ramp");
    report.paragraph(
        "The darkest %s steps are spread from black to white, and each pixel is %s times its size."
            .formatted(steps, ZOOM));
    report.picture(
        "ramp-input",
        "The input",
        shown(steps, place -> Math.scalb((double) ramp.sample(place), -fractionBits)));
    report.picture(
        "ramp-truncated", "Truncated", shown(steps, place -> ramp.sample(place) >> fractionBits));
    report.picture("ramp-stochastic", "Stochastic rounding", shown(steps, noisy.get(0)::sample));
    report.picture("ramp-frame", "One frame of frc", shown(steps, frames.get(0)::sample));
    report.picture(
        "ramp-mean", "The mean of " + control.period() + " frames of frc", shown(steps, run::mean));
  }

  private static byte[] shown(int steps, IntToDoubleFunction level) {
    int across = ZOOM * COLUMNS;
    return Png.of(
        new Picture(
            across,
            ZOOM * ROWS,
            1,
            Byte.SIZE,
            place ->
                (int)
                    Math.round(
                        255
                            * Math.min(
                                1,
                                level.applyAsDouble(
                                        place / across / ZOOM * COLUMNS + place % across / ZOOM)
                                    / steps))));
  }

  /** Where scaling matters. */
  private Plot white() {
    int codes = 2 << fractionBits;
    int first = (1 << control.width()) - codes;
    PictureRun run =
        new PictureRun(
            design,
            new Picture(codes, 1, 1, control.width(), place -> first + place),
            control.period());
    run.play(engine, frame -> {});
    Function<IntToDoubleFunction, List<Plot.Point>> points =
        level ->
            IntStream.range(0, codes)
                .mapToObj(i -> new Plot.Point(first + i, Estimate.exact(level.applyAsDouble(i))))
                .toList();
    return new Plot(
        "white",
        "The mean result of the brightest codes",
        new Plot.Axis("input code", Plot.Scale.WHOLE),
        new Plot.Axis("mean result", Plot.Scale.LINEAR),
        List.of(
            Plot.Series.measured(Rivals.TRUNCATION, points.apply(i -> (first + i) >> fractionBits)),
            Plot.Series.measured(design.block().name(), points.apply(run::mean))));
  }
}
