package org.dithergen.pack;

import static java.util.stream.Collectors.joining;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.dithergen.data.InputException;

/**
 * The folder of a project: one below it for each design, and a file list, a FuseSoC core and a
 * manifest for them all.
 */
public final class ProjectFolder {
  /** Of the manifest. */
  static final int VERSION = 4;

  public static final String FILE_LIST = "files.f";

  private ProjectFolder() {}

  /**
   * One design of a project.
   *
   * @param files its package, if it is generated into the project's folder
   * @param sources the paths of its Verilog, from the project file's folder
   */
  public record Part(String name, Optional<Map<String, String>> files, List<String> sources) {}

  /** What it takes for the folder to hold these designs, and no others that it held before. */
  public static FolderUpdate update(Path folder, String name, List<Part> parts) throws IOException {
    List<String> generated =
        parts.stream().filter(part -> part.files.isPresent()).map(Part::name).toList();
    Set<String> folders = new LinkedHashSet<>(generated);
    Map<String, String> recorded = new LinkedHashMap<>();
    for (Manifest old : Manifest.in(folder)) {
      if (old.version() == VERSION) {
        requireOwn(old, name);
        recorded.putAll(old.recorded());
        folders.addAll(designs(old));
      }
    }
    // A folder that an entry now names with rtl is the user's from here on.
    parts.stream().filter(part -> part.files.isEmpty()).map(Part::name).forEach(folders::remove);
    for (String design : folders) {
      GeneratedFolder.update(folder.resolve(design), Map.of())
          .recorded()
          .forEach((path, digest) -> recorded.put(design + "/" + path, digest));
    }
    Map<String, String> files = new LinkedHashMap<>();
    for (Part part : parts) {
      part.files.orElse(Map.of()).forEach((path, text) -> files.put(part.name + "/" + path, text));
    }
    files.putAll(ownFiles(name, parts, generated));
    return new FolderUpdate(folder, recorded, files);
  }

  private static void requireOwn(Manifest old, String name) {
    if (!old.name().equals(name)) {
      throw new InputException(
          "%s: this folder is the output of the project '%s'; choose another 'output', or if this is that project, give it 'name: %2$s'"
              .formatted(old.file(), old.name()));
    }
  }

  private static List<String> designs(Manifest manifest) {
    return manifest.reading(
        () -> {
          List<String> names =
              Json.list(Json.member(manifest.root(), "designs"), JsonElement::getAsString);
          if (!names.stream().allMatch(name -> name.matches("\\w+"))) {
            throw new JsonParseException("it lists a design outside its folder");
          }
          return names;
        });
  }

  private static Map<String, String> ownFiles(
      String name, List<Part> parts, List<String> generated) {
    Map<String, String> files = new LinkedHashMap<>();
    files.put(
        FILE_LIST,
        parts.stream().flatMap(part -> part.sources.stream()).collect(joining("\n", "", "\n")));
    files.put(name + ".core", CoreFile.ofProject(name, parts.stream().map(Part::name).toList()));
    JsonObject root = Manifest.head(VERSION);
    root.addProperty("name", name);
    root.add("designs", Json.array(generated, JsonPrimitive::new));
    files.put(name + ".json", Manifest.write(root, files));
    return files;
  }
}
