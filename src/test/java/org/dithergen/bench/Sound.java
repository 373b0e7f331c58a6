package org.dithergen.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dithergen.data.InputFile;
import org.dithergen.data.media.WavReader;
import org.dithergen.signal.Hearing;
import org.dithergen.study.Spectrum;
import org.dithergen.support.Scratch;
import org.dithergen.testing.Run;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;

/**
 * The table of shaped noise in docs/results/signals.md: the shaper beside SoX, on one file at each
 * rate.
 */
public final class Sound {
  private static final List<String> SOX_FILTERS =
      List.of(
          "shibata",
          "low-shibata",
          "high-shibata",
          "gesemann",
          "lipshitz",
          "f-weighted",
          "modified-e-weighted",
          "improved-e-weighted");

  private static final List<Integer> RATES = List.of(32_000, 44_100, 48_000, 96_000, 192_000);

  private Sound() {}

  public static void main(String[] arguments) throws IOException {
    Map<String, List<String>> rows = new LinkedHashMap<>();
    for (int rate : RATES) {
      try (Scratch scratch = new Scratch()) {
        Path folder = scratch.folder();
        Run.in(folder, "sox -n -b 24 -c 1 -r " + rate + " in.wav synth 20 sine 997 vol -60dB").ok();
        for (String shaping : List.of("hearing", "0", "2")) {
          Run.dithergen(
                  "run shaper --shaping " + shaping + " --input",
                  folder.resolve("in.wav"),
                  "-o",
                  folder.resolve("out.wav"))
              .ok();
          rows.computeIfAbsent("`--shaping " + shaping + "`", name -> new ArrayList<>())
              .add(levels(folder, rate));
        }
        for (String filter : SOX_FILTERS) {
          Run sox = Run.in(folder, "sox -R in.wav -b 16 out.wav dither -f " + filter);
          // It warns, and does not shape, at a rate that it has no such filter for.
          rows.computeIfAbsent("SoX, " + filter, name -> new ArrayList<>())
              .add((sox.ok() + sox.err()).isEmpty() ? levels(folder, rate) : "-");
        }
      }
    }
    Table table =
        new Table()
            .row(
                Stream.concat(
                        Stream.of("filter"),
                        RATES.stream().map(rate -> Spelling.number(rate / 1000.0, 4) + " kHz"))
                    .toList());
    rows.forEach(
        (name, cells) -> table.row(Stream.concat(Stream.of(name), cells.stream()).toList()));
    System.out.print(table.markdown());
  }

  private static String levels(Path folder, int rate) {
    double[] before = samples(folder.resolve("in.wav"));
    double[] after = samples(folder.resolve("out.wav"));
    Spectrum errors =
        new Spectrum(
            IntStream.range(0, before.length)
                .mapToDouble(i -> 32_768 * (after[i] - before[i]))
                .toArray());
    return String.format(
            Locale.ROOT,
            "%.1f / %.1f / %.1f",
            errors.weighted(rate, Hearing::thresholdWeight),
            errors.weighted(rate, Hearing::itu468Weight),
            errors.weighted(rate, hertz -> 1))
        .replace("-0.0", "0.0");
  }

  private static double[] samples(Path file) {
    try (InputFile input = InputFile.open(file)) {
      DoubleStream.Builder samples = DoubleStream.builder();
      new WavReader(input).forEachRemaining(frame -> samples.add(frame[0]));
      return samples.build().toArray();
    }
  }
}
