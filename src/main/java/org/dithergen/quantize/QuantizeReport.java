package org.dithergen.quantize;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.catalog.Design;
import org.dithergen.data.tensor.Tensor;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;

/** What became of each tensor of a file, for people or for programs. */
public final class QuantizeReport {
  private static final int FORMAT_VERSION = 1;

  private final List<Row> rows = new ArrayList<>();
  private final List<String> commands = new ArrayList<>();
  private final TensorErrors all = new TensorErrors();
  private String engine = "";

  /** A tensor that was kept has no errors. */
  private record Row(Tensor tensor, OptionalDouble factor, Optional<TensorErrors> errors) {}

  QuantizeReport() {}

  void kept(Tensor tensor) {
    rows.add(new Row(tensor, OptionalDouble.empty(), Optional.empty()));
  }

  void rounded(Tensor tensor, OptionalDouble factor, TensorErrors errors) {
    rows.add(new Row(tensor, factor, Optional.of(errors)));
    all.add(errors);
  }

  void design(Design design, String engineName) {
    commands.add("dithergen generate " + design.invocation().arguments());
    engine = engineName;
  }

  /** The errors of all rounded tensors together. */
  TensorErrors all() {
    return all;
  }

  /** Those of each. */
  Map<Tensor, TensorErrors> errors() {
    Map<Tensor, TensorErrors> errors = new LinkedHashMap<>();
    rows.forEach(row -> row.errors.ifPresent(own -> errors.put(row.tensor, own)));
    return errors;
  }

  public String table() {
    boolean scaled = rows.stream().anyMatch(row -> row.factor.isPresent());
    Table table =
        new Table()
            .row(
                cells(
                    scaled,
                    List.of("tensor", "type", "shape"),
                    "scale",
                    List.of("bias", "RMS error", "SNR (dB)", "gain", "overflowed", "to zero")));
    for (Row row : rows) {
      Tensor tensor = row.tensor;
      table.row(
          cells(
              scaled,
              List.of(
                  Spelling.oneLine(tensor.name()),
                  tensor.type().name(),
                  tensor.shape().isEmpty() ? "scalar" : StringUtils.join(tensor.shape(), "x")),
              row.factor.isPresent() ? Spelling.real(row.factor.getAsDouble(), 9) : "",
              row.errors.map(QuantizeReport::figures).orElse(List.of("kept"))));
    }
    if (rows.stream().filter(row -> row.errors.isPresent()).count() > 1) {
      table.row(cells(scaled, List.of("all rounded", "", ""), "", figures(all)));
    }
    return table + "\nfrom " + engine + " of: " + String.join("\nand of: ", commands) + "\n";
  }

  private static List<String> cells(
      boolean scaled, List<String> first, String scale, List<String> last) {
    return Stream.of(first, scaled ? List.of(scale) : List.<String>of(), last)
        .flatMap(List::stream)
        .toList();
  }

  private static List<String> figures(TensorErrors errors) {
    return List.of(
        Spelling.number(errors.bias(), 3),
        Spelling.number(errors.rms(), 3),
        errors.isExact() ? "exact" : Spelling.number(errors.snr(), 4),
        Spelling.number(errors.gain(), 5),
        percent(errors.overflowed()),
        percent(errors.zeroed()));
  }

  private static String percent(double share) {
    return Spelling.number(100 * share, 3) + (Double.isNaN(share) ? "" : "%");
  }

  /** A figure that is not finite is null. */
  public String json() {
    JsonObject root = new JsonObject();
    root.addProperty("format", "dithergen-quantize");
    root.addProperty("formatVersion", FORMAT_VERSION);
    root.addProperty("engine", engine);
    JsonArray hardware = new JsonArray();
    commands.forEach(hardware::add);
    root.add("hardware", hardware);
    JsonArray tensors = new JsonArray();
    for (Row row : rows) {
      JsonObject item = new JsonObject();
      item.addProperty("name", row.tensor.name());
      item.addProperty("type", row.tensor.type().name());
      JsonArray shape = new JsonArray();
      row.tensor.shape().forEach(shape::add);
      item.add("shape", shape);
      item.addProperty("rounded", row.errors.isPresent());
      row.factor.ifPresent(factor -> item.addProperty("scale", factor));
      row.errors.ifPresent(errors -> addFigures(item, errors));
      tensors.add(item);
    }
    root.add("tensors", tensors);
    root.add("all", addFigures(new JsonObject(), all));
    return new GsonBuilder()
            .setPrettyPrinting()
            .serializeNulls()
            .disableHtmlEscaping()
            .create()
            .toJson(root)
        + "\n";
  }

  private static JsonObject addFigures(JsonObject item, TensorErrors errors) {
    ObjDoubleConsumer<String> add =
        (key, value) -> item.addProperty(key, Double.isFinite(value) ? value : null);
    add.accept("bias", errors.bias());
    add.accept("rmsError", errors.rms());
    add.accept("snrDb", errors.snr());
    add.accept("gain", errors.gain());
    add.accept("overflowed", errors.overflowed());
    add.accept("toZero", errors.zeroed());
    item.addProperty("notFinite", errors.notFinite());
    return item;
  }
}
