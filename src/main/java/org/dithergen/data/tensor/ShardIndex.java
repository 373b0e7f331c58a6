package org.dithergen.data.tensor;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonPrimitive;
import com.google.gson.Strictness;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dithergen.data.InputException;
import org.dithergen.data.Text;
import org.dithergen.text.Spelling;

/** The JSON file that says which shard of a checkpoint has each tensor. */
final class ShardIndex {
  static final String ENDING = ".index.json";

  private static final String MAP = "weight_map";
  private static final String METADATA = "metadata";

  final Path file;

  private final JsonObject root;

  /** Each tensor's shard, from the index's folder. */
  private final Map<String, Path> shards = new LinkedHashMap<>();

  ShardIndex(Path file) {
    this.file = file;
    root = parse(Text.read(file));
    if (!(root.get(MAP) instanceof JsonObject map) || map.isEmpty()) {
      throw damaged("it has no " + MAP + " that names any tensor");
    }
    map.asMap().forEach((tensor, shard) -> shards.put(tensor, place(tensor, shard)));
  }

  private JsonObject parse(String text) {
    try {
      JsonObject parsed = gson().fromJson(text, JsonObject.class);
      return parsed == null ? new JsonObject() : parsed;
    } catch (JsonParseException e) {
      throw damaged("it is not the JSON of an index");
    }
  }

  private static Gson gson() {
    return new GsonBuilder()
        .setStrictness(Strictness.STRICT)
        .setPrettyPrinting()
        .serializeNulls()
        .disableHtmlEscaping()
        .create();
  }

  private Path place(String tensor, JsonElement shard) {
    String name = shard instanceof JsonPrimitive text && text.isString() ? text.getAsString() : "";
    if (name.isEmpty() || name.indexOf(0) >= 0) {
      throw damaged("it names no file for the tensor " + Spelling.quoted(tensor));
    }
    Path path = Path.of(name).normalize();
    if (path.isAbsolute() || name.matches("(?s)(.*[/\\\\])?\\.\\.([/\\\\].*)?")) {
      throw new InputException(
          "%s: it names %s, which lies outside its folder; put every shard beside the index, and name it so"
              .formatted(file, Spelling.quoted(name)));
    }
    return path;
  }

  private InputException damaged(String cause) {
    return new InputException(file + ": " + cause + "; copy or export the checkpoint again");
  }

  /** In the order of their names. */
  List<Path> shards() {
    return shards.values().stream().distinct().sorted().toList();
  }

  /** Given the shard in which each tensor was found. */
  void requireTrue(Map<String, Path> found) {
    shards.forEach(
        (tensor, shard) -> {
          if (!shard.equals(found.get(tensor))) {
            throw damaged(
                "it has the tensor %s in %s, where that is not"
                    .formatted(Spelling.quoted(tensor), shard));
          }
        });
  }

  /** The index of these shards, with all else as it was. Tensors that it lacked come last. */
  String of(Map<Path, TensorFile> written) {
    Map<String, Path> places = new LinkedHashMap<>();
    written.forEach(
        (shard, contents) ->
            contents.tensors().forEach(tensor -> places.put(tensor.name(), shard)));
    JsonObject map = new JsonObject();
    Stream.concat(shards.keySet().stream().filter(places::containsKey), places.keySet().stream())
        .forEach(tensor -> map.addProperty(tensor, String.valueOf(places.get(tensor))));
    JsonObject metadata =
        root.get(METADATA) instanceof JsonObject own ? own.deepCopy() : new JsonObject();
    metadata.addProperty(
        "total_size",
        written.values().stream()
            .flatMap(contents -> contents.tensors().stream())
            .mapToLong(Tensor::bytes)
            .sum());
    JsonObject index = new JsonObject();
    index.asMap().putAll(root.asMap());
    index.add(METADATA, metadata);
    index.add(MAP, map);
    return gson().toJson(index) + "\n";
  }
}
