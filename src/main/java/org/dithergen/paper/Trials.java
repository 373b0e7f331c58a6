package org.dithergen.paper;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dithergen.catalog.Design;
import org.dithergen.study.Estimate;
import org.dithergen.study.Workers;
import org.dithergen.synth.Synthesis;
import org.dithergen.synth.SynthesisReport;
import org.dithergen.synth.Target;
import org.dithergen.text.Spelling;
import org.dithergen.verify.DesignUnderTest;

/** Runs what a study compares with each seed, and sums the runs up. */
record Trials(Workers workers, int seeds) {
  static String cost(Design design) {
    try {
      SynthesisReport result =
          new Synthesis(Target.ICE40, Optional.empty()).run(DesignUnderTest.of(design));
      return (int) result.size()
          + " at "
          + Spelling.number(result.megahertz().orElse(Double.NaN), 3);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  <K, T> Map<K, T> each(String what, List<K> keys, Function<K, T> work) {
    Iterator<T> results = workers.map(what, keys, work).iterator();
    Map<K, T> all = new LinkedHashMap<>();
    keys.forEach(key -> all.put(key, results.next()));
    return all;
  }

  <K, T> Map<K, List<T>> bySeed(String what, List<K> keys, BiFunction<K, Integer, T> work) {
    List<T> results =
        workers.map(
            what,
            IntStream.range(0, keys.size() * seeds).boxed().toList(),
            job -> work.apply(keys.get(job / seeds), 1 + job % seeds));
    Map<K, List<T>> all = new LinkedHashMap<>();
    keys.forEach(
        key -> all.put(key, results.subList(all.size() * seeds, (all.size() + 1) * seeds)));
    return all;
  }

  static <T> Estimate mean(List<T> runs, ToDoubleFunction<T> figure) {
    return Estimate.mean(runs.stream().mapToDouble(figure).toArray());
  }

  static <T> Estimate excess(List<T> runs, List<T> others, ToDoubleFunction<T> figure) {
    return Estimate.mean(
        IntStream.range(0, runs.size())
            .mapToDouble(
                i -> figure.applyAsDouble(runs.get(i)) - figure.applyAsDouble(others.get(i)))
            .toArray());
  }
}
