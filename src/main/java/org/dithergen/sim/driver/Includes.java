package org.dithergen.sim.driver;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;

/** Where every tool looks for an included file: among the design's, then in its home folder. */
public final class Includes {
  private static final String DESIGN = "rtl";

  /** A link to the home folder, whose own path Verilator would search for variables. */
  private static final String CURRENT = "current-folder";

  private Includes() {}

  /**
   * Prepares a scratch folder for these texts, and returns the options for a tool that runs there.
   */
  public static List<String> options(Path scratch, Collection<String> texts, Path home)
      throws IOException {
    if (texts.stream().anyMatch(text -> text.contains("`include"))) {
      Files.createSymbolicLink(scratch.resolve(CURRENT), home.toAbsolutePath());
    }
    return List.of("-I" + DESIGN, "-I" + CURRENT);
  }

  /** The name that the user knows a file by, given the one that a tool reports. */
  static String plainName(String reported) {
    return reported.replaceFirst("^(" + DESIGN + "|" + CURRENT + ")/", "");
  }

  /** Whether a file of a design is a .vh or .svh header, which only other files include. */
  public static boolean isHeader(String file) {
    return file.endsWith("h");
  }
}
