package org.dithergen.fuzz;

import java.io.IOException;
import java.nio.file.Path;

/** What Jazzer calls. Its arguments are a {@link Parser}'s name, and an empty folder. */
public final class FuzzTarget {
  private static Parser parser = Parser.TABLE;
  private static Path folder = Path.of("");

  private FuzzTarget() {}

  public static void fuzzerInitialize(String[] arguments) throws IOException {
    parser = Parser.valueOf(arguments[0]);
    folder = Path.of(arguments[1]);
    parser.furnish(folder);
  }

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    parser.read(folder, input);
  }
}
