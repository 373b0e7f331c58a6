package org.dithergen.paper;

import static java.util.Objects.requireNonNull;
import static org.dithergen.paper.Trials.cost;
import static org.dithergen.paper.Trials.excess;
import static org.dithergen.paper.Trials.mean;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dithergen.catalog.Catalog;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.floating.FloatDefinitions;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Order;
import org.dithergen.spec.Rounding;
import org.dithergen.study.Report;
import org.dithergen.study.Transcript;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;

/**
 * On the one-layer network: how many random bits an update needs, and how narrow Adam's moments can
 * be.
 */
record OptimiserStudy(Trials trials, Images training, Images test, int steps, Transcript summary) {
  private static final List<Integer> RANDOM_BITS = List.of(2, 4, 8, 16);
  private static final float ADAM_RATE = 0.002f;

  /** These put the greatest numbers of the two 8-bit formats above every moment. */
  private static final float FIRST_SCALE = 0x1p10f;

  private static final float SECOND_SCALE = 0x1p20f;

  private static final int WEIGHTS = new StoredTraining(List.of()).weights();

  private record Width(FloatFormat format, int randomBits) {
    Storage storage(Rounding scheme) {
      float scale = TrainingStudy.weightScale(format);
      return OptimiserStudy.storage(format, scale, scheme).withRandomBits(randomBits);
    }

    /** The block that makes such an update from operands of bf16, with no sum in float32. */
    Design fma() {
      return Catalog.block("fma")
          .design(
              Settings.NONE
                  .with(FloatDefinitions.TO, format)
                  .with(Parameters.ROUNDING, Rounding.STOCHASTIC)
                  .with(Parameters.RANDOM_BITS, randomBits));
    }
  }

  private record Moments(String formats, Storage first, Storage second) {}

  private static Storage storage(FloatFormat format, float scale, Rounding scheme) {
    return Storage.of(format, scale, scheme, scheme.hasIndices() ? Order.NESTED : Order.STRIDE);
  }

  void run(Report report) {
    randomBits(report);
    adam(report);
  }

  private void randomBits(Report report) {
    List<Width> widths =
        Stream.of(FloatFormat.BF16, FloatFormat.E4M3)
            .flatMap(format -> RANDOM_BITS.stream().map(bits -> new Width(format, bits)))
            .toList();
    List<Storage> storages =
        widths.stream()
            .flatMap(
                width -> Stream.of(Rounding.STOCHASTIC, Rounding.SYSTEMATIC).map(width::storage))
            .toList();
    Map<Storage, String> converters =
        trials.each("synthesis", storages, storage -> cost(storage.design(WEIGHTS, 1)));
    Map<Width, String> fmas = trials.each("synthesis", widths, width -> cost(width.fma()));
    Map<Storage, List<StoredTraining.Result>> results =
        trials.bySeed(
            "random bits",
            Stream.concat(Stream.of(Storage.FLOAT32), storages.stream()).toList(),
            (storage, seed) ->
                new StoredTraining(List.of())
                    .train(training, test, steps, TrainingStudy.RATE, storage, seed));
    Table table =
        new Table()
            .row(
                "weights",
                "R",
                "stochastic: loss above float32's",
                "converter",
                "fma",
                "systematic, nested: the same",
                "converter");
    Function<Storage, String> loss =
        storage ->
            excess(
                    requireNonNull(results.get(storage)),
                    requireNonNull(results.get(Storage.FLOAT32)),
                    StoredTraining.Result::loss)
                .text(2);
    for (Width width : widths) {
      Storage stochastic = width.storage(Rounding.STOCHASTIC);
      Storage systematic = width.storage(Rounding.SYSTEMATIC);
      table.row(
          width.format,
          width.randomBits,
          loss.apply(stochastic),
          requireNonNull(converters.get(stochastic)),
          requireNonNull(fmas.get(width)),
          loss.apply(systematic),
          requireNonNull(converters.get(systematic)));
    }
    report.heading("Fewer random bits");
    summary.say(
        report,
        "The one-layer network again, with R random bits. Beside the converter's cells at MHz are those of a stochastic fma, which makes the whole update from operands of bf16.");
    summary.show(report, table);
  }

  private void adam(Report report) {
    List<Moments> all =
        new ArrayList<>(List.of(new Moments("float32", Storage.FLOAT32, Storage.FLOAT32)));
    List<Rounding> schemes =
        List.of(Rounding.NEAREST_EVEN, Rounding.STOCHASTIC, Rounding.SYSTEMATIC);
    for (Rounding scheme : schemes) {
      Storage both = storage(FloatFormat.BF16, 1, scheme);
      all.add(new Moments("bf16", both, both));
    }
    for (Rounding scheme : schemes) {
      all.add(
          new Moments(
              "e4m3, e5m2",
              storage(FloatFormat.E4M3, FIRST_SCALE, scheme),
              storage(FloatFormat.E5M2, SECOND_SCALE, scheme)));
    }
    Map<Moments, List<StoredTraining.Result>> results =
        trials.bySeed(
            "Adam",
            all,
            (moments, seed) ->
                new StoredTraining(List.of())
                    .train(
                        training,
                        test,
                        steps,
                        ADAM_RATE,
                        Storage.FLOAT32,
                        Optimiser.adam(WEIGHTS, moments.first, moments.second, seed),
                        seed));
    List<StoredTraining.Result> exact = requireNonNull(results.get(all.get(0)));
    Table table =
        new Table().row("Adam's moments", "scheme", "accuracy (%)", "loss", "less float32's");
    results.forEach(
        (moments, own) ->
            table.row(
                moments.formats,
                own.equals(exact) ? "" : moments.first.label(),
                mean(own, StoredTraining.Result::accuracy).text(4),
                mean(own, StoredTraining.Result::loss).text(4),
                own.equals(exact) ? "" : excess(own, exact, StoredTraining.Result::loss).text(2)));
    report.heading("Adam");
    summary.say(
        report,
        "The one-layer network with its weights in float32, a rate that falls from %s, decays of %s and %s, and an epsilon of %s. Both moments are rounded after each update. In 8 bits, the first is e4m3 times 2^%s, and the second e5m2 times 2^%s."
            .formatted(
                ADAM_RATE,
                Optimiser.FIRST_DECAY,
                Optimiser.SECOND_DECAY,
                Spelling.real(Optimiser.EPSILON, 1),
                Math.getExponent(FIRST_SCALE),
                Math.getExponent(SECOND_SCALE)));
    summary.show(report, table);
  }
}
