package org.dithergen.quantize;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.data.tensor.Tensor;
import org.dithergen.support.Words;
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

  void design(String command, String engineName) {
    commands.add(command);
    engine = engineName;
  }

  /** The errors of all rounded tensors together. */
  TensorErrors all() {
    return all;
  }

  /** Those of each. */
  Stream<TensorErrors> errors() {
    return rows.stream().flatMap(row -> row.errors.stream());
  }

  /** Of the tensors whose errors are of some kind. */
  Stream<String> names(Predicate<TensorErrors> kind) {
    return rows.stream()
        .filter(row -> row.errors.filter(kind).isPresent())
        .map(row -> row.tensor.name());
  }

  public void table(PrintWriter out) {
    boolean scaled = rows.stream().anyMatch(row -> row.factor.isPresent());
    List<String> head =
        cells(
            scaled,
            List.of("tensor", "type", "shape"),
            "scale",
            List.of("bias", "RMS error", "SNR (dB)", "gain", "overflowed", "to zero"));
    List<List<String>> foot =
        errors().count() > 1
            ? List.of(cells(scaled, List.of("all rounded", "", ""), "", figures(all)))
            : List.of();
    Table.layOut(
        () ->
            Stream.concat(
                Stream.concat(Stream.of(head), rows.stream().map(row -> cells(scaled, row))),
                foot.stream()),
        out::print);
    out.print("\nfrom " + engine + " of: " + String.join("\nand of: ", commands) + "\n");
  }

  private static List<String> cells(boolean scaled, Row row) {
    Tensor tensor = row.tensor;
    return cells(
        scaled,
        List.of(
            Words.markingControls(tensor.name()),
            tensor.type().name(),
            tensor.shape().isEmpty() ? "scalar" : StringUtils.join(tensor.shape(), "x")),
        row.factor.isPresent() ? Spelling.real(row.factor.getAsDouble(), 9) : "",
        row.errors.map(QuantizeReport::figures).orElse(List.of("kept")));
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

  public static String percent(double share) {
    return Spelling.number(100 * share, 3) + (Double.isNaN(share) ? "" : "%");
  }

  /**
   * A figure that is not finite is null. The tensors are written one by one, as they may be many.
   */
  public void json(Writer out) throws IOException {
    Gson gson =
        new GsonBuilder().setPrettyPrinting().serializeNulls().disableHtmlEscaping().create();
    JsonWriter json = gson.newJsonWriter(out).beginObject();
    json.name("format").value("dithergen-quantize");
    json.name("formatVersion").value(FORMAT_VERSION);
    json.name("engine").value(engine);
    gson.toJson(gson.toJsonTree(commands), json.name("hardware"));
    json.name("tensors").beginArray();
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
      gson.toJson(item, json);
    }
    gson.toJson(addFigures(new JsonObject(), all), json.endArray().name("all"));
    json.endObject();
    out.write("\n");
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
