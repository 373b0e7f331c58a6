package org.dithergen.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
    assertThat(text.lines().toList())
        .as("%s; if this change is meant, run with -Dupdate", file)
        .containsExactlyElementsOf(Files.readAllLines(file));
  }
}
