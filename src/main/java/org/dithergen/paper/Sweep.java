package org.dithergen.paper;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.dithergen.catalog.array.MatmulDefinition;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.run.Engine;
import org.dithergen.spec.Rounding;
import org.dithergen.spec.Variant;
import org.dithergen.study.Estimate;
import org.dithergen.study.Plot;
import org.dithergen.study.Workers;
import org.dithergen.support.Words;
import org.dithergen.text.Table;

/** Trials of one figure, for every rounding scheme at each of several sizes. */
final class Sweep {
  static final Plot.Axis BITS = new Plot.Axis("k (bits of the multiplier)", Plot.Scale.WHOLE);
  static final List<Integer> ALL_BITS = IntStream.rangeClosed(1, 8).boxed().toList();

  /** The paper's three, and dithergen's own beside them. */
  private static final List<Rounding> SCHEMES =
      List.of(Rounding.NEAREST, Rounding.STOCHASTIC, Rounding.DITHER, Rounding.SYSTEMATIC);

  private static final Rounding CHECKED_ON_RTL = Rounding.DITHER;

  final List<Integer> sizes;
  final int trials;

  private final Map<List<Object>, double[]> results = new HashMap<>();

  /** One run. The first trial of dither rounding at the second size runs on RTL. */
  record Trial(Rounding scheme, int size, int number, Engine engine) {
    /** Seeds never repeat across schemes, sizes and trials. */
    long seed() {
      return (Words.of(scheme).hashCode() * 1000L + size) * 1_000_000 + number;
    }

    Settings settings(int bits, Variant variant) {
      return Settings.NONE
          .with(Parameters.ROUNDING, scheme)
          .with(Parameters.BITS, bits)
          .with(MatmulDefinition.VARIANT, variant);
    }
  }

  /** If the inputs are the same in every trial, nearest rounding needs only one. */
  Sweep(
      String what,
      List<Integer> sizes,
      int trials,
      boolean sameInputs,
      Workers workers,
      ToDoubleFunction<Trial> figure) {
    this.sizes = sizes;
    this.trials = trials;
    List<Trial> jobs = new ArrayList<>();
    for (int number = 0; number < trials; number++) {
      for (Rounding scheme : SCHEMES) {
        for (int size : sizes) {
          boolean onRtl = scheme == CHECKED_ON_RTL && size == sizes.get(1) && number == 0;
          if (number == 0 || scheme.isRandom() || !sameInputs) {
            jobs.add(new Trial(scheme, size, number, onRtl ? Engine.VERILATOR : Engine.MODEL));
          }
        }
      }
    }
    List<Double> figures = workers.map(what, jobs, figure::applyAsDouble);
    for (int i = 0; i < jobs.size(); i++) {
      results.merge(
          List.of(jobs.get(i).scheme, jobs.get(i).size),
          new double[] {figures.get(i)},
          ArrayUtils::addAll);
    }
  }

  double[] samples(Rounding scheme, int size) {
    return requireNonNull(results.get(List.of(scheme, size)));
  }

  Estimate mean(Rounding scheme, int size) {
    return Estimate.mean(samples(scheme, size));
  }

  List<Plot.Point> line(Rounding scheme, Function<double[], Estimate> statistic) {
    return sizes.stream()
        .map(size -> new Plot.Point(size, statistic.apply(samples(scheme, size))))
        .toList();
  }

  List<Plot.Series> means() {
    return SCHEMES.stream()
        .map(scheme -> Plot.Series.measured(Words.of(scheme), line(scheme, Estimate::mean)))
        .toList();
  }

  List<Plot.Series> variances() {
    return SCHEMES.stream()
        .filter(Rounding::isRandom)
        .map(scheme -> Plot.Series.measured(Words.of(scheme), line(scheme, Estimate::variance)))
        .toList();
  }

  /** The sizes at which the first scheme's whole interval lies above the second's. */
  List<Integer> above(Rounding first, Rounding second) {
    return sizes.stream()
        .filter(size -> mean(first, size).low() > mean(second, size).high())
        .toList();
  }

  Table table(String size) {
    Table table =
        new Table().row(Stream.concat(Stream.of(size), SCHEMES.stream().map(Words::of)).toList());
    sizes.forEach(
        s ->
            table.row(
                Stream.concat(
                        Stream.of(s.toString()),
                        SCHEMES.stream().map(scheme -> mean(scheme, s).text()))
                    .toList()));
    return table;
  }
}
