package org.dithergen.pack;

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
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dithergen.data.InputException;
import org.dithergen.data.Text;
import org.dithergen.hdl.Module;
import org.dithergen.support.Digest;
import org.dithergen.support.Version;
import org.dithergen.support.Words;
import org.dithergen.verilog.Reset;
import org.dithergen.verilog.Verilog;

/**
 * NAME.json: what a generated folder holds and how it was made. Version 1 describes a block of the
 * catalogue, 2 a user's own module, 3 a family, and 4 a project.
 *
 * @param files the SHA-256 of each file that dithergen wrote, by its path in the folder
 */
record Manifest(Path file, int version, String name, Map<String, String> files, JsonObject root) {
  private static final String FORMAT = "dithergen-manifest";
  private static final String CHECKSUM = "checksum";

  /** The paths that a package may have: relative ones that stay within it. */
  static final Pattern OWN_PATH = Pattern.compile("(\\w[\\w.+-]*+/){0,20}\\w[\\w.+-]*+");

  /** The keys with which every manifest starts. */
  static JsonObject head(int version) {
    JsonObject root = new JsonObject();
    root.addProperty("format", FORMAT);
    root.addProperty("formatVersion", version);
    root.addProperty("generator", "dithergen " + Version.number());
    return root;
  }

  /** The text of a manifest that says this, and lists these files. */
  static String write(JsonObject facts, Map<String, String> files) {
    JsonObject root = facts.deepCopy();
    root.add("files", Json.object(files, text -> new JsonPrimitive(Digest.of(text))));
    root.addProperty(CHECKSUM, Digest.of(Json.text(root)));
    return Json.text(root);
  }

  /** Those of {@link Verilog#ports}, as JSON. */
  static JsonArray ports(Module top, Reset reset) {
    return Json.array(
        Verilog.ports(top, reset),
        port -> {
          JsonObject json = new JsonObject();
          json.addProperty("name", port.name());
          json.addProperty("direction", Words.of(port.direction()));
          json.addProperty("width", port.width());
          json.addProperty("signed", port.shape().isSigned());
          return json;
        });
  }

  /** Whether the file still says just what dithergen wrote, and in the same layout. */
  boolean isAsWritten() {
    String text = Text.read(file);
    if (!root.has(CHECKSUM)) {
      return version == BlockManifest.VERSION
          && FirstManifest.asWritten(this).filter(text::equals).isPresent();
    }
    JsonObject body = root.deepCopy();
    return body.remove(CHECKSUM).equals(new JsonPrimitive(Digest.of(Json.text(body))))
        && text.equals(Json.text(root));
  }

  /**
   * The SHA-256 of each file that it answers for, itself included. No content has an empty hash, so
   * an edited manifest counts as any edited file does.
   */
  Map<String, String> recorded() {
    Map<String, String> recorded = new LinkedHashMap<>(files);
    recorded.put(
        String.valueOf(file.getFileName()), isAsWritten() ? Digest.of(Text.read(file)) : "");
    return recorded;
  }

  /**
   * Whether two texts are manifests that differ at most in the command, whose paths depend on the
   * folder from which it was run.
   */
  static boolean saysTheSame(String one, String other) {
    Pattern apart = Pattern.compile("(?m)^  \"(command|" + CHECKSUM + ")\": .*$");
    return one.contains(FORMAT)
        && apart.matcher(one).replaceAll("").equals(apart.matcher(other).replaceAll(""));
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
    return Json.reading(
        file,
        "the manifest",
        () -> {
          JsonObject root = JsonParser.parseString(text).getAsJsonObject();
          int version = Json.integer(root, "formatVersion");
          if (version < BlockManifest.VERSION || version > ProjectFolder.VERSION) {
            throw new InputException(
                file
                    + ": this release reads manifest versions 1 to 4, not "
                    + version
                    + "; upgrade dithergen");
          }
          Map<String, String> files =
              Json.map(Json.member(root, "files"), JsonElement::getAsString);
          if (!files.keySet().stream().allMatch(OWN_PATH.asMatchPredicate())) {
            throw new JsonParseException("it lists a file outside its folder");
          }
          Manifest manifest =
              new Manifest(file, version, Json.member(root, "name").getAsString(), files, root);
          // A copy under another name is the user's own file.
          return Optional.of(manifest)
              .filter(own -> file.endsWith(own.name.replaceAll("\\W", "_") + ".json"));
        });
  }

  /** Reads more of it; what is missing or makes no sense is reported as damage. */
  <T> T reading(Supplier<T> step) {
    return Json.reading(file, "the manifest", step);
  }
}
