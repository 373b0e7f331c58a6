package org.dithergen.flow;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.dithergen.catalog.Catalog;
import org.dithergen.catalog.Design;
import org.dithergen.io.InputException;
import org.dithergen.io.Text;
import org.dithergen.spec.SpecException;
import org.dithergen.support.Digest;
import org.dithergen.verify.DesignUnderTest;

/** A folder that holds one design's IP package. */
public final class GeneratedFolder {
  private GeneratedFolder() {}

  /** Writes the package in place of any that is there, and returns how many files it has. */
  public static int write(Design design, Path folder, Consumer<String> notes) throws IOException {
    Map<String, String> files = IpPackage.files(design);
    Map<String, String> recorded = new LinkedHashMap<>();
    for (Manifest old : Manifest.in(folder)) {
      recorded.putAll(old.files());
      // No content has an empty hash, so an edited manifest is kept as any edited file is.
      recorded.put(
          String.valueOf(old.file().getFileName()),
          old.isAsWritten() ? Digest.of(Files.readAllBytes(old.file())) : "");
    }
    OwnedFiles.replace(folder, recorded, files, notes);
    return files.size();
  }

  /** The design that the manifest describes, with the Verilog that is in rtl/ now. */
  public static DesignUnderTest open(Path folder, Consumer<String> notes) throws IOException {
    List<Manifest> manifests = Manifest.in(folder);
    if (manifests.size() != 1) {
      throw new InputException(
          folder
              + (manifests.isEmpty()
                  ? ": there is no dithergen manifest here; name the folder that holds NAME.json and rtl/"
                  : ": there are several manifests here; keep one design in a folder"));
    }
    Manifest manifest = manifests.get(0);
    Design design;
    try {
      design = Catalog.block(manifest.block()).design(manifest.settings());
    } catch (SpecException e) {
      throw new InputException(manifest.file() + ": " + e.getMessage());
    }
    Map<String, String> sources = new LinkedHashMap<>();
    try (Stream<Path> files = Files.list(folder.resolve("rtl"))) {
      for (Path file : files.sorted().toList()) {
        String name = String.valueOf(file.getFileName());
        if (name.matches("[^.].*\\.s?vh?") && Files.isRegularFile(file)) {
          sources.put(name, Text.read(file));
          if (!Digest.of(sources.get(name)).equals(manifest.files().get("rtl/" + name))) {
            notes.accept("note: " + file + " is not as it was generated; checking it as it is");
          }
        }
      }
    }
    if (!sources.containsKey(design.name() + ".v")) {
      throw new InputException(
          folder.resolve("rtl/" + design.name() + ".v")
              + ": the top module's file is missing; restore it or generate again");
    }
    return new DesignUnderTest(
        design, Optional.of(sources), manifest.latency(), manifest.interval(), manifest.bounds());
  }
}
