package org.dithergen.pack;

import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.dithergen.catalog.Member;
import org.dithergen.data.InputException;
import org.dithergen.data.Text;
import org.dithergen.spec.SpecException;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verify.UnderTest;

/** A folder that holds one design's IP package, or one family's. */
public final class GeneratedFolder {
  private GeneratedFolder() {}

  /** Writes a block's package in place of any that is there, and returns how many files it has. */
  public static int write(PackageSpec spec, Path folder, Consumer<String> notes)
      throws IOException {
    Map<String, String> files = IpPackage.files(spec);
    write(files, folder, old -> describes(old, spec), notes);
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
    List<Manifest> manifests = Manifest.in(folder);
    update(folder, files).write(notes);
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

  /** What it takes for the folder to hold these files in place of its package. */
  public static FolderUpdate update(Path folder, Map<String, String> files) throws IOException {
    Map<String, String> recorded = new LinkedHashMap<>();
    for (Manifest old : Manifest.in(folder)) {
      requireNoProject(old, "choose another folder with -o");
      recorded.putAll(old.recorded());
    }
    return new FolderUpdate(folder, recorded, files);
  }

  private static void requireNoProject(Manifest manifest, String mend) {
    if (manifest.version() == ProjectFolder.VERSION) {
      throw new InputException(manifest.file() + ": this folder holds a whole project; " + mend);
    }
  }

  private static boolean describes(Manifest manifest, PackageSpec spec) {
    try {
      return switch (manifest.version()) {
        case BlockManifest.VERSION ->
            spec.isHeldBy(List.of(BlockManifest.read(manifest, manifest.root())));
        case FamilyManifest.VERSION ->
            spec.isHeldBy(FamilyManifest.within(FamilyManifest.read(manifest), Map.of(), false));
        default -> false;
      };
    } catch (SpecException | InputException edited) {
      return false;
    }
  }

  /** Whether there is a manifest in the folder. */
  public static boolean exists(Path folder) throws IOException {
    return !Manifest.in(folder).isEmpty();
  }

  /**
   * What the manifest describes, with the Verilog that is in rtl/ now: one design, or each member
   * of a family.
   */
  public static List<UnderTest> open(Path folder, Consumer<String> notes) {
    if (Files.notExists(folder)) {
      throw new InputException(folder + ": no such folder; check the path");
    }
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
      requireNoProject(manifest, "name one design's folder in it, or use --project FILE");
      if (manifest.version() == FamilyManifest.VERSION) {
        Map<Member, DesignUnderTest> members = FamilyManifest.read(manifest);
        List<String> edits = new ArrayList<>();
        Map<String, String> sources = sources(folder, manifest, manifest.name(), edits::add);
        edits.forEach(notes);
        return FamilyManifest.within(members, sources, edits.isEmpty());
      }
      UnderTest described =
          manifest.version() == BlockManifest.VERSION
              ? BlockManifest.read(manifest, manifest.root())
              : ModuleManifest.read(manifest, folder);
      return List.of(
          described.withSources(sources(folder, manifest, described.rtl().name(), notes)));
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
                          manifest.version() != ModuleManifest.VERSION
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
    if (!OwnedFiles.hasContent(file, manifest.files().get(path))) {
      notes.accept("note: " + file + " is not as it was generated; checking it as it is");
    }
  }
}
