package org.dithergen.study;

import static java.util.stream.Collectors.joining;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ObjDoubleConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.pack.Json;
import org.dithergen.quantize.Comparison;
import org.dithergen.quantize.QuantizeReport;
import org.dithergen.rounding.Decision;
import org.dithergen.spec.Order;
import org.dithergen.spec.Rounding;
import org.dithergen.support.Words;
import org.dithergen.synth.Synthesis;
import org.dithergen.synth.SynthesisReport;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;

/** Formats, schemes and random bits side by side on a user's tensors, and perhaps their areas. */
public final class FormatStudy {
  private static final int FORMAT_VERSION = 1;

  private final List<Comparison.Row> rows;
  private final Optional<Areas> areas;

  /** The designs that the areas are of. Rows that differ only in their factors have the same. */
  private final List<String> hardware;

  /** Synthesizes each row's design, if there is a flow. */
  public FormatStudy(List<Comparison.Row> rows, Optional<Synthesis> flow, Workers workers) {
    this.rows = rows;
    Map<String, Design> designs = new LinkedHashMap<>();
    rows.forEach(row -> designs.putIfAbsent(hardware(row), row.design()));
    hardware = List.copyOf(designs.keySet());
    areas = flow.map(own -> Areas.of(List.copyOf(designs.values()), own, workers));
  }

  private static String hardware(Comparison.Row row) {
    return "dithergen generate " + row.design().invocation().arguments();
  }

  private Optional<SynthesisReport> area(Comparison.Row row) {
    return areas.map(own -> own.reports().get(hardware.indexOf(hardware(row))));
  }

  private static Rounding scheme(Comparison.Row row) {
    return row.design().settings().get(Parameters.ROUNDING).orElseThrow();
  }

  private static Optional<Order> order(Comparison.Row row) {
    return row.design().settings().get(Parameters.ORDER);
  }

  private static Optional<Integer> randomBits(Comparison.Row row) {
    Decision decision = row.design().conversion().decision();
    return Optional.of(decision.randomBits()).filter(unused -> decision.scheme().isRandom());
  }

  private static String decibels(double snr) {
    return snr == Double.POSITIVE_INFINITY ? "exact" : Spelling.number(snr, 4);
  }

  private Table table() {
    List<String> head =
        new ArrayList<>(
            List.of(
                "format",
                "scale",
                "scheme",
                "random bits",
                "bits a value",
                "SNR (dB)",
                "gain",
                "overflowed"));
    areas.ifPresent(own -> head.addAll(List.of(own.unit(), "MHz")));
    head.add("worst tensor (dB)");
    Table table = new Table().row(head);
    for (Comparison.Row row : rows) {
      List<String> cells =
          new ArrayList<>(
              List.of(
                  row.format().toString(),
                  StringUtils.defaultIfEmpty(row.scaling(), "-"),
                  Decision.label(scheme(row), order(row).orElse(Order.STRIDE)),
                  randomBits(row).map(String::valueOf).orElse("-"),
                  Spelling.number(row.bits(), 4),
                  decibels(row.snr()),
                  Spelling.number(row.gain(), 5),
                  QuantizeReport.percent(row.overflowed())));
      area(row)
          .ifPresent(
              own ->
                  cells.addAll(
                      List.of(
                          Spelling.number(own.size(), 7),
                          Spelling.number(own.megahertz().orElse(Double.NaN), 3))));
      cells.add(
          row.worstSnr() == Double.POSITIVE_INFINITY
              ? "-"
              : Words.markingControls(row.worstTensor()) + " (" + decibels(row.worstSnr()) + ")");
      table.row(cells);
    }
    return table;
  }

  private String method() {
    return areas.isEmpty()
        ? ""
        : "A size is that of the block alone. It leaves out any block RAM, and whatever finds a factor and multiplies by it.";
  }

  public String text() {
    return table() + (method().isEmpty() ? "" : "\n" + method() + "\n");
  }

  /** A figure that is not finite is null. */
  public String json() {
    JsonObject root = new JsonObject();
    root.addProperty("format", "dithergen-comparison");
    root.addProperty("formatVersion", FORMAT_VERSION);
    areas.ifPresent(own -> root.addProperty("sizeUnit", own.unit()));
    root.add("rows", Json.array(rows, this::json));
    return Json.text(root);
  }

  private JsonObject json(Comparison.Row row) {
    JsonObject item = new JsonObject();
    ObjDoubleConsumer<String> figure =
        (key, value) -> item.addProperty(key, Double.isFinite(value) ? value : null);
    item.addProperty("to", row.format().toString());
    item.addProperty("scale", row.scaling());
    item.addProperty("scheme", Words.of(scheme(row)));
    item.addProperty("order", order(row).map(Words::of).orElse(null));
    item.addProperty("randomBits", randomBits(row).orElse(null));
    figure.accept("bitsPerValue", row.bits());
    figure.accept("snrDb", row.snr());
    figure.accept("gain", row.gain());
    figure.accept("overflowed", row.overflowed());
    item.addProperty(
        "worstTensor", row.worstSnr() == Double.POSITIVE_INFINITY ? null : row.worstTensor());
    figure.accept("worstSnrDb", row.worstSnr());
    item.addProperty("hardware", hardware(row));
    area(row)
        .ifPresent(
            own -> {
              figure.accept("size", own.size());
              figure.accept("fmaxMHz", own.megahertz().orElse(Double.NaN));
            });
    return item;
  }

  /** Fills a report with the table and the plots, and returns the table as text. */
  public String fill(Report report) {
    report.table(table());
    report.plot(plot("bits", "Error against storage", "bits a value", Comparison.Row::bits));
    if (areas.isPresent()) {
      report.plot(
          plot(
              "area",
              "Error against area",
              areas.get().unit(),
              row -> area(row).orElseThrow().size()));
      report.paragraph(method());
    }
    return text();
  }

  private Plot plot(String name, String title, String unit, ToDoubleFunction<Comparison.Row> x) {
    return new Plot(
        name,
        title,
        new Plot.Axis(unit, Plot.Scale.LINEAR),
        new Plot.Axis("error (dB of the values' power)", Plot.Scale.LINEAR),
        rows.stream()
            .map(
                row ->
                    new Plot.Series(
                        row.format().toString(),
                        Stream.of(
                                row.format().toString(),
                                row.scaling(),
                                Decision.label(scheme(row), order(row).orElse(Order.STRIDE)),
                                randomBits(row).map(bits -> "R = " + bits).orElse(""))
                            .filter(part -> !part.isEmpty())
                            .collect(joining(", ")),
                        true,
                        List.of(new Plot.Point(x.applyAsDouble(row), Estimate.exact(-row.snr())))))
            .toList(),
        true);
  }
}
