package org.dithergen.pack;

import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.dithergen.catalog.Design;
import org.dithergen.data.InputException;
import org.dithergen.data.Text;
import org.dithergen.support.Digest;
import org.dithergen.verify.UnderTest;

/** A folder that holds one design's IP package. */
public final class GeneratedFolder {
  private GeneratedFolder() {}

  /** Writes a block's package in place of any that is there, and returns how many files it has. */
  public static int write(Design design, Path folder, Consumer<String> notes) throws IOException {
    Map<String, String> files = IpPackage.files(design);
    write(files, folder, old -> BlockManifest.describes(old, design), notes);
    return files.size();
  }

  /**
   * Writes the package of a user's module in place of any that is there. One of the same name is
   * the same design.
   */
  public static void write(Map<String, String> files, Path folder, Consumer<String> notes)
      throws IOException {
    write(
        files,
        folder,
        old ->
            old.version() == ModuleManifest.VERSION
                && files.containsKey(String.valueOf(old.file().getFileName())),
        notes);
  }

  private static void write(
      Map<String, String> files, Path folder, Predicate<Manifest> isTheSame, Consumer<String> notes)
      throws IOException {
    Map<String, String> recorded = new LinkedHashMap<>();
    List<Manifest> manifests = Manifest.in(folder);
    for (Manifest old : manifests) {
      recorded.putAll(old.files());
      // No content has an empty hash, so an edited manifest is kept as any edited file is.
      recorded.put(
          String.valueOf(old.file().getFileName()),
          old.isAsWritten() ? Digest.of(Files.readAllBytes(old.file())) : "");
    }
    OwnedFiles.replace(folder, recorded, files, notes);
    manifests.stream()
        .filter(isTheSame.negate())
        .forEach(
            old ->
                notes.accept(
                    "warning: "
                        + folder
                        + " held another design, which is now replaced: "
                        + (old.root().get("command") instanceof JsonPrimitive command
                            ? command.getAsString()
                            : old.name())));
  }

  /** What the manifest describes, with the Verilog that is in rtl/ now. */
  public static UnderTest open(Path folder, Consumer<String> notes) {
    try {
      List<Manifest> manifests = Manifest.in(folder);
      if (manifests.size() != 1) {
        throw new InputException(
            folder
                + (manifests.isEmpty()
                    ? ": there is no dithergen manifest here; name the folder that holds NAME.json and rtl/"
                    : ": there are several manifests here; keep one design in a folder"));
      }
      Manifest manifest = manifests.get(0);
      UnderTest described =
          manifest.version() == BlockManifest.VERSION
              ? BlockManifest.read(manifest)
              : ModuleManifest.read(manifest, folder);
      return described.withSources(sources(folder, manifest, described.rtl().name(), notes));
    } catch (IOException e) {
      throw InputException.reading(folder, e);
    }
  }

  private static Map<String, String> sources(
      Path folder, Manifest manifest, String top, Consumer<String> notes) throws IOException {
    Map<String, String> sources = new LinkedHashMap<>();
    // Hand-written files may share macros, so they keep the order in which they were listed.
    List<String> listed = List.copyOf(manifest.files().keySet());
    try (Stream<Path> files = Files.list(folder.resolve("rtl"))) {
      for (Path file :
          files
              .sorted()
              .sorted(
                  Comparator.comparingInt(
                      each ->
                          manifest.version() == BlockManifest.VERSION
                              ? 0
                              : listed.indexOf("rtl/" + each.getFileName())))
              .toList()) {
        String name = String.valueOf(file.getFileName());
        if (name.matches("[^.].*\\.s?vh?") && Files.isRegularFile(file)) {
          sources.put(name, Text.read(file));
          noteEdit(folder, manifest, "rtl/" + name, notes);
        }
      }
    }
    if (!sources.containsKey(top + ".v")) {
      throw new InputException(
          folder.resolve("rtl/" + top + ".v")
              + ": the top module's file is missing; restore it or generate again");
    }
    if (manifest.version() == ModuleManifest.VERSION) {
      noteEdit(folder, manifest, TransactionFile.path(manifest.name()), notes);
    }
    return sources;
  }

  private static void noteEdit(Path folder, Manifest manifest, String path, Consumer<String> notes)
      throws IOException {
    Path file = folder.resolve(path);
    String recorded = manifest.files().get(path);
    if (!Digest.of(Files.readAllBytes(file)).equals(recorded)
        && !Digest.of(Text.read(file)).equals(recorded)) {
      notes.accept("note: " + file + " is not as it was generated; checking it as it is");
    }
  }
}
