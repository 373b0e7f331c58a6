package org.dithergen.testing;

import java.io.IOException;
import java.nio.file.Path;

/** Runs scripts that need NumPy. */
public final class Python {
  private Python() {}

  /** The one on PATH if it has NumPy, and otherwise the system's, which sim/with-tools serves. */
  public static String interpreter() throws IOException {
    return Run.in(Path.of("."), "python3 -c", Run.word("import numpy")).status() == 0
        ? "python3"
        : "/usr/bin/python3";
  }

  /** Runs one in a folder, from which it can import. */
  public static Run run(Path folder, String script) throws IOException {
    return Run.in(folder, interpreter(), "-W error -c", Run.word(script));
  }
}
