package org.dithergen.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dithergen.catalog.Block;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.ErrorTally;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.filter.FilterSums;
import org.dithergen.run.Engine;
import org.dithergen.run.FilterFeed;
import org.dithergen.run.FilterInput;
import org.dithergen.run.FilterWeights;
import org.dithergen.spec.Limits;
import org.dithergen.support.Words;
import org.dithergen.synth.Synthesis;
import org.dithergen.synth.SynthesisReport;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;

/** Error and cycles against N for a filter or a convolution, and a filter's response. */
public final class FilterStudy {
  /** The samples of each tone of the response, which are whole periods of it. */
  private static final int TONE_SAMPLES = 512;

  private static final int TONE_SPACING = 2;
  private static final double LEAST_GAIN = 1e-6;
  private static final String START = "the start of your input";

  private final List<Design> designs;
  private final FilterWeights weights;
  private final Map<String, List<FilterFeed.Pixel>> signals = new LinkedHashMap<>();
  private final Engine engine;
  private final Workers workers;
  private final Transcript summary = new Transcript();

  /** What one design came to on one signal, in the units of the results. */
  private record Measured(
      Design design, String signal, ErrorTally errors, Estimate error, double cycles) {
    String scheme() {
      return Words.of(design.settings().get(Parameters.SCHEME).orElseThrow());
    }

    int length() {
      return design.settings().get(Parameters.LENGTH).orElseThrow();
    }

    double rms() {
      return Math.sqrt(errors.mse());
    }
  }

  /**
   * The user's data, as far as they gave any.
   *
   * @param samples how many to play of each signal
   */
  public record Data(Optional<FilterWeights> weights, Optional<FilterInput> input, int samples) {}

  /** The settings may have lists, as {@link SweptDesigns} takes them. */
  public FilterStudy(Block block, Settings given, Data data, Engine engine, Workers workers) {
    this.engine = engine;
    this.workers = workers;
    Settings weighted = data.weights.map(own -> own.suited(block, given)).orElse(given);
    Settings settings = data.input.map(own -> own.suited(weighted)).orElse(weighted);
    if (settings.get(Parameters.PULSES).orElse(1) > 1) {
      settings =
          settings.values().containsKey("scheme")
              ? settings
              : settings.with("scheme", "deterministic,systematic");
    }
    designs = SweptDesigns.of(block, settings, SweptDesigns.usualLengths(settings));
    FilterSums sums = (FilterSums) designs.get(0).behaviour();
    weights = data.weights.orElseGet(() -> FilterSignals.usualWeights(sums.stencil()));
    int count = Limits.require("--operands", data.samples, 20, 1_000_000);
    if (data.input.isPresent()) {
      List<FilterFeed.Pixel> own = new ArrayList<>();
      Iterator<FilterFeed.Pixel> all = data.input.get().pixels(sums);
      while (all.hasNext() && own.size() < count) {
        own.add(all.next());
      }
      signals.put(all.hasNext() ? START : "your input", own);
    } else {
      int filled = count + sums.stencil().span() / sums.stencil().inputs();
      signals.put("white noise", FilterSignals.noise(sums.filter(), filled));
      signals.put("a slow tone", FilterSignals.slowTone(sums.filter(), filled));
    }
  }

  /** Fills the report, and returns its tables as text. */
  public String run(Report report, Optional<Synthesis> synthesis, OptionalDouble target) {
    List<Measured> all =
        workers.map("error", designs, this::measure).stream().flatMap(List::stream).toList();
    summary.say(
        report,
        "%s, with %s: %s samples of each signal, on %s.\nErrors are against the real weights and samples, so they include the rounding of both."
                .formatted(
                    designs.get(0).invocation().without(List.of("scheme", "length")).arguments(),
                    weights.name(),
                    signals.values().iterator().next().size(),
                    engine.source())
            + (signals.containsKey(START)
                ? "\nYour input is longer; raise --operands to play more of it."
                : ""));
    Table table =
        new Table()
            .row(
                "signal",
                "scheme",
                "N",
                "cycles",
                "RMS error",
                "in pulses",
                "mean error",
                "worst error");
    for (String signal : signals.keySet()) {
      List<Measured> own = all.stream().filter(each -> each.signal.equals(signal)).toList();
      own.forEach(each -> table.row(row(each)));
      report.plot(
          against(
              "length-" + signal.replace(' ', '-'), "N", Plot.Scale.LOG_2, own, Measured::length));
      report.plot(
          against(
              "cycles-" + signal.replace(' ', '-'),
              "cycles",
              Plot.Scale.LOG_2,
              own,
              Measured::cycles));
    }
    summary.show(report, table);
    List<Measured> first =
        all.stream().filter(each -> each.signal.equals(all.get(0).signal)).toList();
    if (!((FilterSums) designs.get(0).behaviour()).stencil().isOfPictures()) {
      report.plot(response(first));
    }
    synthesis.ifPresent(flow -> area(report, first, flow));
    target.ifPresent(rmse -> summary.show(report, meeting(all, rmse)));
    return summary.toString();
  }

  private List<Measured> measure(Design design) {
    return signals.entrySet().stream()
        .map(
            signal -> {
              FilterFeed feed = new FilterFeed(design, weights);
              DoubleStream.Builder squares = DoubleStream.builder();
              feed.play(
                  engine,
                  signal.getValue().iterator(),
                  (pixel, sums) ->
                      squares.add(
                          sums.stream()
                              .mapToDouble(sum -> Math.pow(sum.estimate() - sum.exact(), 2))
                              .average()
                              .orElseThrow()));
              return new Measured(
                  design,
                  signal.getKey(),
                  feed.errors,
                  Estimate.mean(squares.build().toArray()).root(),
                  feed.meanCycles());
            })
        .toList();
  }

  private static List<String> row(Measured each) {
    return List.of(
        each.signal,
        each.scheme(),
        String.valueOf(each.length()),
        Spelling.number(each.cycles, 4),
        Spelling.number(each.rms(), 3),
        Spelling.number(each.rms() * each.length(), 3),
        Spelling.number(each.errors.bias(), 2),
        Spelling.number(each.errors.worst(), 3));
  }

  private static Map<String, List<Measured>> bySchemes(List<Measured> all) {
    return all.stream()
        .collect(Collectors.groupingBy(Measured::scheme, LinkedHashMap::new, Collectors.toList()));
  }

  private static Plot against(
      String name,
      String cost,
      Plot.Scale scale,
      List<Measured> all,
      ToDoubleFunction<Measured> figure) {
    List<Plot.Series> lines = new ArrayList<>();
    bySchemes(all)
        .forEach(
            (scheme, own) ->
                lines.add(
                    Plot.Series.measured(
                        scheme,
                        own.stream()
                            .map(each -> new Plot.Point(figure.applyAsDouble(each), each.error))
                            .toList())));
    return new Plot(
        name,
        "Error against " + cost + " on " + all.get(0).signal,
        new Plot.Axis(cost, scale),
        new Plot.Axis("RMS error", Plot.Scale.LOG_10),
        lines);
  }

  /** Of each scheme at its longest N, from a tone at each frequency. */
  private Plot response(List<Measured> all) {
    List<Measured> longest =
        bySchemes(all).values().stream().map(own -> own.get(own.size() - 1)).toList();
    List<List<List<Plot.Point>>> gains =
        workers.map("response", longest, each -> gains(each.design));
    List<Plot.Series> lines = new ArrayList<>();
    for (int index = 0; index < longest.size(); index++) {
      lines.add(Plot.Series.measured(longest.get(index).scheme(), gains.get(index).get(0)));
    }
    lines.add(new Plot.Series("", "exact", false, gains.get(0).get(1)));
    return new Plot(
        "response",
        "Response at N = "
            + longest.get(0).length()
            + ", from "
            + TONE_SAMPLES
            + " samples of each tone",
        new Plot.Axis("frequency / sample rate", Plot.Scale.LINEAR),
        new Plot.Axis("gain (dB)", Plot.Scale.LINEAR),
        lines);
  }

  /** Those that the results show, and those of the exact sums. */
  private List<List<Plot.Point>> gains(Design design) {
    FilterFeed feed = new FilterFeed(design, weights);
    int length = feed.block.stencil().size() + TONE_SAMPLES;
    double[] frequencies =
        IntStream.iterate(
                1, periods -> periods < TONE_SAMPLES / 2, periods -> periods + TONE_SPACING)
            .mapToDouble(periods -> (double) periods / TONE_SAMPLES)
            .toArray();
    List<FilterFeed.Sum> results = new ArrayList<>();
    feed.play(
        engine,
        Arrays.stream(frequencies)
            .boxed()
            .flatMap(
                frequency -> FilterSignals.tone(feed.block.filter(), length, frequency).stream())
            .iterator(),
        (pixel, sums) -> results.add(sums.get(0)));
    return Stream.<ToDoubleFunction<FilterFeed.Sum>>of(
            FilterFeed.Sum::estimate, FilterFeed.Sum::exact)
        .map(
            value ->
                IntStream.range(0, frequencies.length)
                    .mapToObj(
                        tone -> {
                          int end = (tone + 1) * length;
                          double gain =
                              FilterSignals.gain(
                                  results.subList(end - TONE_SAMPLES, end).stream()
                                      .mapToDouble(value)
                                      .toArray(),
                                  frequencies[tone]);
                          return new Plot.Point(
                              frequencies[tone],
                              Estimate.exact(20 * Math.log10(Math.max(LEAST_GAIN, gain))));
                        })
                    .toList())
        .toList();
  }

  private void area(Report report, List<Measured> all, Synthesis flow) {
    Areas areas = Areas.of(designs, flow, workers);
    Function<Measured, SynthesisReport> of =
        each -> areas.reports().get(designs.indexOf(each.design));
    Table table = new Table().row("scheme", "N", areas.unit(), "MHz");
    all.forEach(
        each ->
            table.row(
                each.scheme(),
                each.length(),
                Spelling.number(of.apply(each).size(), 7),
                Spelling.number(of.apply(each).megahertz().orElse(Double.NaN), 3)));
    report.heading("Area");
    report.plot(
        against("area", areas.unit(), Plot.Scale.LINEAR, all, each -> of.apply(each).size()));
    summary.show(report, table);
  }

  private Table meeting(List<Measured> all, double rmse) {
    Table table =
        new Table()
            .row(
                "scheme",
                "least N of those tried with an RMS error of at most " + Spelling.number(rmse, 4));
    bySchemes(all)
        .forEach(
            (scheme, own) ->
                table.row(
                    scheme,
                    own.stream()
                        .map(Measured::length)
                        .filter(
                            length ->
                                own.stream()
                                    .allMatch(
                                        each -> each.length() != length || each.rms() <= rmse))
                        .findFirst()
                        .map(String::valueOf)
                        .orElse("none; raise -N, --width or --weight-bits")));
    return table;
  }
}
