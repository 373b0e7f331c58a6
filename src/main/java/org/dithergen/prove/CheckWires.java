package org.dithergen.prove;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.dithergen.hdl.Check;
import org.dithergen.pack.Json;
import org.dithergen.spec.SpecException;
import org.dithergen.support.Words;
import org.dithergen.synth.Yosys;
import org.dithergen.text.Spelling;
import org.dithergen.verilog.CheckMarks;

/**
 * The checks in a design's Verilog, each with the wires that its instances have once it is flat.
 */
final class CheckWires {
  /** By their paths from the top, in the order of the Java lines. */
  private final Map<Use, List<String>> paths =
      new TreeMap<>(
          Comparator.comparing((Use use) -> StringUtils.substringBefore(use.check.location(), ":"))
              .thenComparingInt(
                  use -> NumberUtils.toInt(StringUtils.substringAfter(use.check.location(), ":")))
              .thenComparing(Use::toString));

  private final Map<String, Integer> widths = new HashMap<>();
  private final Map<String, JsonElement> memories = new HashMap<>();

  /**
   * A check in one role.
   *
   * @param isAssumed whether it is an assumption of the top. That of an instance is a duty of the
   *     logic that drives it
   */
  record Use(Check check, boolean isAssumed) {
    @Override
    public String toString() {
      return (check.kind() == Check.Kind.ASSUMPTION && !isAssumed ? "an instance's " : "")
          + check.kind().word()
          + " at "
          + Words.markingControls(check.toString());
    }
  }

  /** None. */
  CheckWires() {}

  /** Given how many instances deep the user's own top module lies. */
  CheckWires(Yosys yosys, String top, int depth) throws IOException {
    yosys.onDesign(
        "hierarchy -check -top %s\nproc\nflatten\nwrite_json flat.json\n".formatted(top));
    JsonElement module =
        Json.member(Json.member(JsonParser.parseString(yosys.read("flat.json")), "modules"), top);
    widths.putAll(
        Json.map(
            Json.member(module, "netnames"),
            net -> Json.member(net, "bits").getAsJsonArray().size()));
    if (module.getAsJsonObject().has("memories")) {
      memories.putAll(Json.map(Json.member(module, "memories"), memory -> memory));
    }
    Json.map(
            Json.member(module, "netnames"),
            net -> Json.member(net, "attributes").getAsJsonObject())
        .forEach(
            (path, attributes) -> {
              for (Check.Kind kind : Check.Kind.values()) {
                JsonElement mark = attributes.get(CheckMarks.attribute(kind));
                if (mark != null) {
                  if (!path.matches("[\\w.]+")) {
                    throw new SpecException(
                        "prove cannot reach the check on "
                            + Spelling.quoted(path)
                            + "; keep its instance out of arrays and generate loops");
                  }
                  boolean assumed =
                      kind == Check.Kind.ASSUMPTION && StringUtils.countMatches(path, '.') == depth;
                  paths
                      .computeIfAbsent(
                          new Use(CheckMarks.read(kind, mark.getAsString()), assumed),
                          use -> new ArrayList<>())
                      .add(path);
                }
              }
            });
  }

  List<Use> uses() {
    return List.copyOf(paths.keySet());
  }

  /** The wires check0, check1, ... with the paths of those that drive them, below an instance. */
  Map<String, String> probes(String instance) {
    Map<String, String> probes = new LinkedHashMap<>();
    paths().forEach(path -> probes.put("check" + probes.size(), instance + path));
    return probes;
  }

  private List<String> paths() {
    return paths.values().stream().flatMap(List::stream).toList();
  }

  /** Whether the flat design has such a wire, or such a word of a memory. */
  boolean hasWire(String path, int width) {
    JsonElement memory = memories.get(StringUtils.substringBeforeLast(path, "["));
    if (memory != null) {
      int word = Integer.parseInt(path.substring(path.lastIndexOf('[') + 1, path.length() - 1));
      return Json.member(memory, "width").getAsInt() == width
          && word < Json.member(memory, "size").getAsInt();
    }
    return widths.getOrDefault(path, 0) == width;
  }

  /**
   * Verilog over the wires check0, check1, ...: that a cover holds in some instance, or another
   * check in all.
   */
  String condition(Use use) {
    List<String> all = paths();
    return requireNonNull(paths.get(use)).stream()
        .map(path -> "check" + all.indexOf(path))
        .collect(joining(use.check.kind() == Check.Kind.COVER ? " || " : " && ", "(", ")"));
  }
}
