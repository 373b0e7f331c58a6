package org.dithergen.flow;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.catalog.Catalog;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.hdl.Port;
import org.dithergen.io.InputException;
import org.dithergen.io.Text;
import org.dithergen.spec.Limits;
import org.dithergen.spec.SpecException;
import org.dithergen.support.Digest;
import org.dithergen.support.Version;
import org.dithergen.text.Spelling;

/**
 * NAME.json: what a generated folder holds and how it was made.
 *
 * @param files the SHA-256 of each file that dithergen wrote, by its path in the folder
 */
record Manifest(
    Path file,
    String name,
    String block,
    Settings settings,
    int latency,
    int interval,
    Bounds bounds,
    Map<String, String> files) {
  private static final String FORMAT = "dithergen-manifest";
  private static final String CHECKSUM = "checksum";
  private static final int VERSION = 1;
  private static final Pattern OWN_PATH = Pattern.compile("((rtl|tb)/)?\\w+\\.\\w+");

  static String write(Design design, Map<String, String> files) {
    Map<String, String> hashes = new LinkedHashMap<>();
    files.forEach((path, text) -> hashes.put(path, Digest.of(text)));
    JsonObject root = contents(design, hashes);
    root.addProperty(CHECKSUM, Digest.of(Json.text(root)));
    return Json.text(root);
  }

  /** Whether the file still says just what dithergen wrote, and in the same layout. */
  boolean isAsWritten() {
    String text = Text.read(file);
    JsonObject root = JsonParser.parseString(text).getAsJsonObject();
    if (!root.has(CHECKSUM)) {
      return rewritten(root).filter(text::equals).isPresent();
    }
    JsonElement checksum = root.remove(CHECKSUM);
    String body = Json.text(root);
    root.add(CHECKSUM, checksum);
    return checksum.equals(new JsonPrimitive(Digest.of(body))) && text.equals(Json.text(root));
  }

  /** Release 1.0.0 wrote no checksum. This is what it wrote for the options in the command. */
  private Optional<String> rewritten(JsonObject stored) {
    String command = String.valueOf(stored.get("command"));
    Map<String, String> given = new LinkedHashMap<>(settings.values());
    given.keySet().removeIf(key -> !key.equals("length") && !command.contains(" --" + key));
    try {
      JsonObject root = contents(Catalog.block(block).design(new Settings(given, Map.of())), files);
      root.addProperty("generator", "dithergen 1.0.0");
      root.getAsJsonObject("parameters").remove(Parameters.LFSR_BITS.name());
      return Optional.of(Json.text(root));
    } catch (SpecException edited) {
      return Optional.empty();
    }
  }

  private static JsonObject contents(Design design, Map<String, String> files) {
    JsonObject root = new JsonObject();
    root.addProperty("format", FORMAT);
    root.addProperty("formatVersion", VERSION);
    root.addProperty("generator", "dithergen " + Version.number());
    root.addProperty("command", IpPackage.command(design));
    root.addProperty("name", design.name());
    root.addProperty("block", design.block().name());
    root.add("parameters", parameters(design));
    root.add("ports", array(IpPackage.ports(design), Manifest::port));
    root.addProperty("latency", design.blueprint().latency());
    root.addProperty("interval", design.blueprint().interval());
    JsonObject bounds = new JsonObject();
    Bounds stated = design.bounds().orElse(Bounds.EXACT);
    bounds.addProperty("unit", stated.unit());
    bounds.addProperty("bias", Bounds.roundedUp(stated.bias()));
    stated.worst().ifPresent(worst -> bounds.addProperty("worstError", Bounds.roundedUp(worst)));
    root.add("errorBounds", bounds);
    JsonObject hashes = new JsonObject();
    files.forEach(hashes::addProperty);
    root.add("files", hashes);
    return root;
  }

  static JsonObject parameters(Design design) {
    JsonObject parameters = new JsonObject();
    for (Parameter<?> parameter : design.block().parameters()) {
      Object value = design.settings().get(parameter).orElse(null);
      if (value instanceof Number number) {
        parameters.addProperty(parameter.name(), number);
      } else if (value instanceof Boolean flag) {
        parameters.addProperty(parameter.name(), flag);
      } else if (value != null) {
        parameters.addProperty(parameter.name(), design.settings().values().get(parameter.name()));
      }
    }
    return parameters;
  }

  private static JsonObject port(Port port) {
    JsonObject json = new JsonObject();
    json.addProperty("name", port.name());
    json.addProperty("direction", Spelling.of(port.direction()));
    json.addProperty("width", port.width());
    json.addProperty("signed", port.shape().isSigned());
    return json;
  }

  private static <T> JsonArray array(List<T> items, Function<T, JsonObject> each) {
    JsonArray array = new JsonArray();
    items.forEach(item -> array.add(each.apply(item)));
    return array;
  }

  /** The manifests in a folder; other JSON files are not ours and are passed over. */
  static List<Manifest> in(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(
              file ->
                  file.toString().endsWith(".json")
                      && Files.isRegularFile(file)
                      && Files.isReadable(file)
                      && file.toFile().length() < 1 << 24)
          .sorted()
          .flatMap(file -> read(file).stream())
          .toList();
    }
  }

  private static Optional<Manifest> read(Path file) {
    String text = Text.read(file);
    if (!Pattern.compile("\"format\"\\s*:\\s*\"" + FORMAT + "\"").matcher(text).find()) {
      return Optional.empty();
    }
    try {
      JsonObject root = JsonParser.parseString(text).getAsJsonObject();
      int version = member(root, "formatVersion").getAsInt();
      if (version != VERSION) {
        throw new InputException(
            file
                + ": this release reads manifest version "
                + VERSION
                + ", not "
                + version
                + "; upgrade dithergen");
      }
      Map<String, String> files = strings(member(root, "files"));
      if (!files.keySet().stream().allMatch(OWN_PATH.asMatchPredicate())) {
        throw new JsonParseException("it lists a file outside its folder");
      }
      Manifest manifest =
          new Manifest(
              file,
              member(root, "name").getAsString(),
              member(root, "block").getAsString(),
              new Settings(strings(member(root, "parameters")), Map.of()),
              Limits.require("latency", member(root, "latency").getAsInt(), 0, 1 << 28),
              Limits.require("interval", member(root, "interval").getAsInt(), 1, 1 << 28),
              bounds(member(root, "errorBounds").getAsJsonObject()),
              files);
      // A copy under another name is the user's own file.
      return Optional.of(manifest)
          .filter(own -> file.endsWith(own.name.replaceAll("\\W", "_") + ".json"));
    } catch (JsonParseException
        | IllegalStateException
        | IllegalArgumentException
        | UnsupportedOperationException e) {
      String cause =
          StringUtils.substringBefore(
              String.valueOf(e.getMessage())
                  .replaceFirst("^[\\w.]+Exception: ", "")
                  .replaceFirst("Use JsonReader.*? to accept ", ""),
              "\n");
      throw new InputException(
          file
              + ": the manifest is damaged ("
              + StringUtils.abbreviate(cause, 100)
              + "); restore it, or generate into a new folder");
    }
  }

  private static Bounds bounds(JsonObject stated) {
    return new Bounds(
        member(stated, "unit").getAsString(),
        bound(stated, "bias"),
        stated.has("worstError")
            ? OptionalDouble.of(bound(stated, "worstError"))
            : OptionalDouble.empty());
  }

  private static double bound(JsonObject stated, String key) {
    double bound = member(stated, key).getAsDouble();
    if (!Double.isFinite(bound) || bound < 0) {
      throw new JsonParseException(key + " must be a number of at least 0");
    }
    return bound;
  }

  private static JsonElement member(JsonObject object, String key) {
    if (!object.has(key)) {
      throw new JsonParseException("it has no " + key);
    }
    return object.get(key);
  }

  private static Map<String, String> strings(JsonElement object) {
    Map<String, String> map = new LinkedHashMap<>();
    object
        .getAsJsonObject()
        .entrySet()
        .forEach(entry -> map.put(entry.getKey(), entry.getValue().getAsString()));
    return map;
  }
}
