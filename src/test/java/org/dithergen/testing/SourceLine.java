package org.dithergen.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the line that a message should name. */
public final class SourceLine {
  private SourceLine() {}

  /** Such as "SomeTest.java:12", for the first line of the test's source that has this code. */
  public static String of(Class<?> test, String code) throws IOException {
    List<String> lines =
        Files.readAllLines(Path.of("src/test/java", test.getName().replace('.', '/') + ".java"));
    return test.getSimpleName()
        + ".java:"
        + (1
            + IntStream.range(0, lines.size())
                .filter(index -> lines.get(index).contains(code))
                .findFirst()
                .orElseThrow());
  }
}
