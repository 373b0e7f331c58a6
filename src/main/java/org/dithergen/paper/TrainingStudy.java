package org.dithergen.paper;

import static java.util.Objects.requireNonNull;
import static org.dithergen.paper.Trials.cost;
import static org.dithergen.paper.Trials.excess;
import static org.dithergen.paper.Trials.mean;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dithergen.spec.ConverterSpec;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Limits;
import org.dithergen.spec.Order;
import org.dithergen.spec.Rounding;
import org.dithergen.study.Plot;
import org.dithergen.study.Report;
import org.dithergen.study.Transcript;
import org.dithergen.study.Workers;
import org.dithergen.text.Table;

/**
 * Whether the rounding scheme matters where numbers are stored in a narrow floating-point format.
 */
public final class TrainingStudy {
  static final float RATE = 0.1f;

  /** Puts e4m3's numbers between 2^-15 and 7, where the weights are. */
  private static final float E4M3_SCALE = 64;

  private static final List<FloatFormat> FORMATS = List.of(FloatFormat.BF16, FloatFormat.E4M3);

  private final Size size;
  private final Trials trials;
  private final Images training;
  private final Images test;
  private final Transcript summary = new Transcript();

  /**
   * How large the study is made.
   *
   * @param steps the updates of a training run
   * @param numbers how many are followed through each recurrence, for each seed
   * @param networks each one's hidden layers
   */
  public record Size(int seeds, int steps, int images, int numbers, List<List<Integer>> networks) {
    private static final List<List<Integer>> BOTH = List.of(List.of(), List.of(128, 64));
    public static final Size QUICK = new Size(3, 512, 10_000, 256, BOTH);
    public static final Size FULL = new Size(8, 4096, Integer.MAX_VALUE, 2048, BOTH);

    public Size withSeeds(int count) {
      return new Size(Limits.require("--trials", count, 2, 1000), steps, images, numbers, networks);
    }
  }

  /** Reads the images now, so that bad input shows at once. */
  public TrainingStudy(Size size, Optional<Path> fashion, Workers workers, Consumer<String> notes) {
    this.size = size;
    trials = new Trials(workers, size.seeds);
    Path folder = Images.fashion(fashion);
    training = new Images(folder, "train", size.images, notes);
    test = new Images(folder, "t10k", size.images, notes);
  }

  /** Fills the report, and returns its tables as text. */
  public String run(Report report) {
    summary.say(
        report,
        ("Fashion-MNIST (Xiao, Rasul and Vollgraf): %s training images, %s updates of %s images, and a rate that falls from %s to 0. The arithmetic is float32."
                + " After each update the converter's bit-exact model rounds every weight and bias, one channel each, with N = %s. e4m3 holds the weights times %s, and saturates.\n"
                + "Each figure is a mean over %s seeds, with its 95%% interval. The loss is the cross-entropy over the last tenth of the updates; differences are taken seed by seed."
                + " Cells are the iCE40 logic cells of the converter from fp32 for that many channels, with its generators.")
            .formatted(
                training.size(),
                size.steps,
                StoredTraining.BATCH,
                RATE,
                ConverterSpec.USUAL_LENGTH,
                (int) E4M3_SCALE,
                size.seeds));
    size.networks.forEach(hidden -> network(report, hidden));
    new OptimiserStudy(trials, training, test, size.steps, summary).run(report);
    recurrences(report);
    return summary.toString();
  }

  private static List<Storage> compared(FloatFormat format) {
    float scale = weightScale(format);
    return List.of(
        Storage.of(format, scale, Rounding.NEAREST_EVEN, Order.STRIDE),
        Storage.of(format, scale, Rounding.STOCHASTIC, Order.STRIDE),
        Storage.of(format, scale, Rounding.SYSTEMATIC, Order.SHUFFLED),
        Storage.of(format, scale, Rounding.SYSTEMATIC, Order.NESTED));
  }

  private void network(Report report, List<Integer> hidden) {
    StoredTraining sample = new StoredTraining(hidden);
    List<Storage> rounded = FORMATS.stream().flatMap(format -> compared(format).stream()).toList();
    Map<Storage, String> costs =
        trials.each("synthesis", rounded, storage -> cost(storage.design(sample.weights(), 1)));
    Map<Storage, List<StoredTraining.Result>> results =
        trials.bySeed(
            sample.shape(),
            Stream.concat(Stream.of(Storage.FLOAT32), rounded.stream()).toList(),
            (storage, seed) ->
                new StoredTraining(hidden).train(training, test, size.steps, RATE, storage, seed));
    List<StoredTraining.Result> exact = requireNonNull(results.get(Storage.FLOAT32));

    Table table =
        new Table()
            .row(
                sample.shape(),
                "scheme",
                "accuracy (%)",
                "less float32's",
                "loss",
                "less float32's",
                "less stochastic's",
                "cells at MHz");
    table.row(
        "float32",
        "",
        mean(exact, StoredTraining.Result::accuracy).text(4),
        "",
        mean(exact, StoredTraining.Result::loss).text(4),
        "",
        "",
        "");
    List<Plot> plots = new ArrayList<>();
    for (FloatFormat format : FORMATS) {
      List<StoredTraining.Result> stochastic = requireNonNull(results.get(compared(format).get(1)));
      List<Plot.Series> lines = new ArrayList<>();
      for (Storage storage : compared(format)) {
        List<StoredTraining.Result> own = requireNonNull(results.get(storage));
        table.row(
            format,
            storage.label(),
            mean(own, StoredTraining.Result::accuracy).text(4),
            excess(own, exact, StoredTraining.Result::accuracy).text(2),
            mean(own, StoredTraining.Result::loss).text(4),
            excess(own, exact, StoredTraining.Result::loss).text(2),
            own.equals(stochastic)
                ? ""
                : excess(own, stochastic, StoredTraining.Result::loss).text(2),
            requireNonNull(costs.get(storage)));
        lines.add(curve(storage, own, exact));
      }
      boolean above =
          lines.stream()
              .flatMap(line -> line.points().stream())
              .allMatch(point -> point.y().low() > 0);
      plots.add(
          new Plot(
              "loss-" + sample.shape() + "-" + format,
              sample.shape() + " with its weights in " + format,
              new Plot.Axis("updates", Plot.Scale.LINEAR),
              new Plot.Axis(
                  "training loss above float32's", above ? Plot.Scale.LOG_10 : Plot.Scale.LINEAR),
              lines));
    }
    report.heading("The network " + sample.shape());
    summary.show(report, table);
    plots.forEach(report::plot);
  }

  private Plot.Series curve(
      Storage storage, List<StoredTraining.Result> own, List<StoredTraining.Result> exact) {
    int stretches = own.get(0).losses().size();
    return Plot.Series.measured(
        storage.label(),
        IntStream.range(0, stretches)
            .mapToObj(
                i ->
                    new Plot.Point(
                        (i + 1.0) * size.steps / stretches,
                        excess(own, exact, result -> result.losses().get(i))))
            .toList());
  }

  private void recurrences(Report report) {
    Function<FloatFormat, List<Storage>> storages =
        format ->
            List.of(
                Storage.of(format, 1, Rounding.NEAREST_EVEN, Order.STRIDE),
                Storage.of(format, 1, Rounding.STOCHASTIC, Order.STRIDE),
                Storage.of(format, 1, Rounding.SYSTEMATIC, Order.STRIDE),
                Storage.of(format, 1, Rounding.SYSTEMATIC, Order.SHUFFLED),
                Storage.of(format, 1, Rounding.SYSTEMATIC, Order.NESTED),
                Storage.of(format, 1, Rounding.FEEDBACK, Order.STRIDE));
    List<String> labels = storages.apply(FloatFormat.BF16).stream().map(Storage::label).toList();
    Table spread =
        new Table()
            .row(Stream.concat(Stream.of("RMS error (%)", "format"), labels.stream()).toList());
    Table drift =
        new Table()
            .row(Stream.concat(Stream.of("mean error (%)", "format"), labels.stream()).toList());
    for (Recurrence rule : Recurrence.ALL) {
      Collection<List<Recurrence.Errors>> errors =
          trials
              .bySeed(
                  rule.formula(),
                  storages.apply(rule.format()),
                  (storage, seed) -> rule.run(storage, size.numbers, seed))
              .values();
      List<String> heads = List.of(rule.formula(), rule.format().toString());
      spread.row(
          Stream.concat(
                  heads.stream(),
                  errors.stream()
                      .map(own -> mean(own, Recurrence.Errors::meanSquare).root().text()))
              .toList());
      drift.row(
          Stream.concat(
                  heads.stream(),
                  errors.stream().map(own -> mean(own, Recurrence.Errors::mean).text(2)))
              .toList());
    }
    report.heading("Sums and moving averages");

    summary.say(
        report,
        "The relative error after %s updates, of %s numbers for each seed. Each x starts in [1, 2), c is its own constant in [0, 1), and g is a fresh standard normal number."
            .formatted(Recurrence.UPDATES, size.numbers));
    summary.show(report, spread);
    summary.show(report, drift);
  }

  /** What weights are multiplied by, so that they lie within a format's normal numbers. */
  static float weightScale(FloatFormat format) {
    return format.equals(FloatFormat.E4M3) ? E4M3_SCALE : 1;
  }
}
