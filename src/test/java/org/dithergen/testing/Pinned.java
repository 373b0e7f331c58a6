package org.dithergen.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.dithergen.support.AtomicFile;

/** Compares text with a committed file. Running with -Dupdate rewrites the file first. */
public final class Pinned {
  public static final boolean UPDATE = System.getProperty("update") != null;

  private Pinned() {}

  public static void check(String name, String text) throws IOException {
    Path file = Path.of("src/test/resources", name);
    if (UPDATE) {
      AtomicFile.write(file, text);
    }
    List<String> now = text.lines().toList();
    List<String> pinned = Files.readAllLines(file);
    String mend = file + "; if this change is meant, run with -Dupdate";
    // The differences first, since a whole file would drown them.
    assertThat(pinned.stream().filter(line -> !now.contains(line)))
        .as("gone from %s", mend)
        .isEmpty();
    assertThat(now.stream().filter(line -> !pinned.contains(line))).as("new in %s", mend).isEmpty();
    assertThat(now).as(mend).containsExactlyElementsOf(pinned);
  }
}
