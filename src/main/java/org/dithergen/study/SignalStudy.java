package org.dithergen.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dithergen.catalog.Block;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Channels;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.data.InputException;
import org.dithergen.data.NumberFile;
import org.dithergen.rounding.Decision;
import org.dithergen.rounding.Strides;
import org.dithergen.run.Engine;
import org.dithergen.spec.Limits;
import org.dithergen.spec.Order;
import org.dithergen.spec.SpecException;
import org.dithergen.support.Words;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;

/**
 * The rounding schemes side by side on signals: the error of a draw group's sum, and its spectrum.
 */
public final class SignalStudy {
  private static final int LONGEST = 1 << 16;
  private static final int MOST_SAMPLES = 1 << 22;
  private static final int MOST_TONES = 128;

  /** The fraction of the constant whose spectrum is shown; no short pattern of ups gives it. */
  private static final double STEADY = 0.37;

  private static final String SQUARED = "mean square error (steps²)";

  private final List<Design> designs;
  private final Variants variants;
  private final Engine engine;
  private final Workers workers;
  private final int groups;
  private final int sweepGroups;
  private final int length;
  private final SignalDesign first;

  /** The table's columns by their heads, each with a cell for each design. */
  private final Map<String, List<String>> columns = new LinkedHashMap<>();

  /**
   * Prepares the designs.
   *
   * @param groups for each figure
   * @param sweepGroups for each frequency of the tones
   */
  public SignalStudy(
      Block block, Settings settings, int groups, int sweepGroups, Engine engine, Workers workers) {
    this.groups = Limits.require("--operands", groups, 20, 1_000_000);
    this.sweepGroups = Limits.require("--trials", sweepGroups, 2, 1_000_000);
    this.engine = engine;
    this.workers = workers;
    if (settings.values().getOrDefault(Parameters.LENGTH.name(), "").matches(".*(,|\\.\\.).*")) {
      throw new SpecException(
          "signals are compared at one length of draw group; give a single -N, such as 256");
    }
    variants = Variants.of(settings);
    if (variants.formats()) {
      throw new SpecException(
          "a signal is made for the steps of one format; give a single --to, or drop --signal");
    }
    designs = block.definition().onSignals(settings).stream().map(block::design).toList();
    if (designs.isEmpty()) {
      throw new SpecException(
          "--signal is for rounder, converter, mx and nvfp4; drop it to characterize "
              + block.name());
    }
    first = SignalDesign.of(designs.get(0));
    if (settings.get(Parameters.LANES).orElse(1) > 1
        || !settings.get(Parameters.CHANNELS).orElse(Channels.ONE).equals(Channels.ONE)) {
      throw new SpecException(
          "every lane and channel has the errors of one signal; drop --lanes and --channels");
    }
    length = Limits.require("with signals, N", first.length(), 2, LONGEST);
  }

  /** Fills the report, and returns its table as text. */
  public String run(
      Report report, List<TestSignal> signals, Optional<Path> file, Consumer<String> notes) {
    List<double[]> own = file.map(path -> read(path, notes)).orElse(List.of());
    List<Plot> plots = new ArrayList<>();
    for (TestSignal signal : signals) {
      plots.addAll(
          switch (signal) {
            case CONSTANT -> constant();
            case RAMP, NOISE -> plain(Words.of(signal), () -> stream(signal, 0, groups));
            case TONES -> tones();
            case ALTERNATING ->
                List.of(
                    sums(
                        "alternating",
                        measure(
                            "alternating",
                            () -> stream(signal, 0, groups),
                            DrawGroupErrors.Extra.ALTERNATING_SIGNS)));
          });
    }
    if (!own.isEmpty()) {
      int passes = (groups + own.size() - 1) / own.size();
      plots.addAll(
          plain("file", () -> Collections.nCopies(passes, own).stream().flatMap(List::stream)));
    }
    Table table =
        new Table().row(Stream.concat(Stream.of("scheme"), columns.keySet().stream()).toList());
    for (int i = 0; i < designs.size(); i++) {
      int row = i;
      table.row(
          Stream.concat(
                  Stream.of(label(designs.get(i))),
                  columns.values().stream().map(cells -> cells.get(row)))
              .toList());
    }
    String method =
        "%s: the mean square of a draw group's summed error, in %s, from at least %s groups on %s."
            .formatted(
                variants.common(designs.get(0), "scheme", "order"),
                first.unit(),
                groups,
                engine.source());
    Transcript summary = new Transcript();
    summary.say(report, method);
    summary.show(report, table);
    report.paragraph(
        "A spectrum is the mean periodogram of the draw groups' errors. Its value at 0 is the figure above, over N; errors that are exactly 0 are not drawn, and of schemes that give the same figures only the first shows."
            + " Tones have a whole number of cycles in a draw group, at up to 130 frequencies, and a random phase. They are symmetric about a tie, which flatters rounding to nearest.");
    plots.forEach(report::plot);
    return summary.toString();
  }

  /** The file's whole draw groups. */
  private List<double[]> read(Path path, Consumer<String> notes) {
    try (NumberFile file = NumberFile.open(path, first.range(), notes)) {
      file.select(List.of("x"));
      DoubleStream.Builder numbers = DoubleStream.builder();
      int count = 0;
      for (Iterator<double[]> rows = file.iterator(); rows.hasNext(); count++) {
        if (count == MOST_SAMPLES) {
          throw new InputException(
              path
                  + ": a signal may have "
                  + MOST_SAMPLES
                  + " samples and this has more; give a part of it");
        }
        numbers.add(rows.next()[0]);
      }
      if (count < length) {
        throw new InputException(
            "%s: its %s samples fill no draw group of %s; give more, or a smaller -N"
                .formatted(path, count, length));
      }
      if (count % length != 0) {
        notes.accept(
            "note: the last %s samples of %s fill no draw group, and are left out"
                .formatted(count % length, path));
      }
      double[] all = numbers.build().toArray();
      return IntStream.range(0, count / length)
          .mapToObj(group -> Arrays.copyOfRange(all, group * length, (group + 1) * length))
          .toList();
    }
  }

  /** The same draw groups for every design. */
  private Stream<double[]> stream(TestSignal signal, int cycles, int count) {
    SplittableRandom random = new SplittableRandom(designs.get(0).seed() + count);
    return Stream.generate(
            () ->
                Arrays.stream(signal.drawGroup(length, cycles, random))
                    .map(first::sample)
                    .toArray())
        .limit(count);
  }

  private List<DrawGroupErrors> measure(
      String name, Supplier<Stream<double[]>> signal, DrawGroupErrors.Extra extra) {
    return workers.map(
        name, designs, design -> DrawGroupErrors.measure(design, engine, signal.get(), extra));
  }

  private List<Plot> plain(String name, Supplier<Stream<double[]>> signal) {
    List<DrawGroupErrors> errors = measure(name, signal, DrawGroupErrors.Extra.SPECTRUM);
    return List.of(sums(name, errors), spectrum(name, name, errors));
  }

  /** A tone shows only where the constant stays the same. */
  private List<Plot> constant() {
    Plot sums =
        sums(
            "constant",
            measure(
                "constant",
                () -> stream(TestSignal.CONSTANT, 0, groups),
                DrawGroupErrors.Extra.NOTHING));
    double[] steady = DoubleStream.generate(() -> first.sample(STEADY)).limit(length).toArray();
    List<DrawGroupErrors> errors =
        measure(
            "spur",
            () -> Collections.nCopies(groups, steady).stream(),
            DrawGroupErrors.Extra.SPECTRUM);
    // Where every error is the same, all bins but the first hold nothing but round-off.
    columns.put(
        "its spur (dB)",
        IntStream.range(0, designs.size())
            .mapToObj(
                i ->
                    designs.get(i).blueprint().draws().isEmpty()
                        ? "-"
                        : Spelling.number(errors.get(i).spur(), 2))
            .toList());
    return List.of(sums, spectrum("constant", "a constant fraction of " + STEADY, errors));
  }

  /**
   * Each design's worst frequency is measured anew, since the greatest of many noisy figures is too
   * great.
   */
  private List<Plot> tones() {
    int strided =
        designs.stream()
            .flatMap(design -> design.settings().get(Parameters.STRIDE).stream())
            .findFirst()
            .orElse(Strides.of(length).left());
    int hazard = Math.min(strided, length - strided);
    List<Integer> frequencies =
        IntStream.concat(
                IntStream.of(1, hazard),
                IntStream.rangeClosed(1, MOST_TONES)
                    .map(i -> (int) ((long) i * (length / 2) / MOST_TONES)))
            .filter(cycles -> cycles > 0)
            .distinct()
            .sorted()
            .boxed()
            .toList();
    List<List<Plot.Point>> sweeps =
        workers.map(
            "tones",
            designs,
            design ->
                frequencies.stream()
                    .map(
                        cycles ->
                            new Plot.Point(
                                (double) cycles / length, tone(design, cycles, sweepGroups)))
                    .toList());
    columns.put(
        "worst tone",
        workers.map(
            "worst tone",
            designs,
            design -> {
              Plot.Point worst =
                  Collections.max(
                      sweeps.get(designs.indexOf(design)),
                      Comparator.comparingDouble(point -> point.y().value()));
              int cycles = (int) Math.round(worst.x() * length);
              // The count seeds the signal, so the same one would give the same figure.
              int count = groups == sweepGroups ? groups + 1 : groups;
              return tone(design, cycles, count).text() + " at " + cycles + "/" + length;
            }));
    return List.of(
        plot(
            "sums-tones",
            "A draw group's summed error against a tone's frequency",
            frequency(),
            SQUARED,
            sweeps),
        spectrum(
            "tones",
            "a tone at " + hazard + "/" + length,
            measure(
                "tone",
                () -> stream(TestSignal.TONES, hazard, groups),
                DrawGroupErrors.Extra.SPECTRUM)));
  }

  private Estimate tone(Design design, int cycles, int count) {
    return DrawGroupErrors.measure(
            design, engine, stream(TestSignal.TONES, cycles, count), DrawGroupErrors.Extra.NOTHING)
        .groupSum();
  }

  private Plot sums(String name, List<DrawGroupErrors> errors) {
    columns.put(name, errors.stream().map(each -> each.groupSum().text()).toList());
    return plot(
        "sums-" + name,
        "Summed error: " + name,
        // This also heads a column of the CSV file, and so keeps its released name.
        new Plot.Axis("samples of a block", Plot.Scale.LOG_2),
        SQUARED,
        errors.stream().map(DrawGroupErrors::runningSums).toList());
  }

  private Plot spectrum(String name, String signal, List<DrawGroupErrors> errors) {
    return plot(
        "spectrum-" + name,
        "Error spectrum: " + signal,
        frequency(),
        "power (steps²)",
        errors.stream().map(DrawGroupErrors::spectrum).toList());
  }

  private static Plot.Axis frequency() {
    return new Plot.Axis("frequency (cycles a sample)", Plot.Scale.LINEAR);
  }

  private Plot plot(
      String name, String title, Plot.Axis x, String y, List<List<Plot.Point>> lines) {
    return new Plot(
        name,
        title,
        x,
        new Plot.Axis(y, Plot.Scale.LOG_10),
        IntStream.range(0, lines.size())
            .mapToObj(i -> Plot.Series.measured(label(designs.get(i)), lines.get(i)))
            .toList());
  }

  private String label(Design design) {
    return Decision.label(
            design.settings().get(Parameters.ROUNDING).orElseThrow(),
            design.settings().get(Parameters.ORDER).orElse(Order.STRIDE))
        + variants.suffix(design);
  }
}
