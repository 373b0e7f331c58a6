package org.dithergen.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;

/** What the benchmarks of whole processes share. */
final class Timing {
  private Timing() {}

  /** The launcher of this checkout, in a folder that has its cache too. */
  static ProcessBuilder dithergen(Path folder, String arguments) {
    List<String> command =
        new ArrayList<>(List.of(Path.of("dithergen").toAbsolutePath().toString()));
    command.addAll(List.of(arguments.split(" ")));
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().put("DITHERGEN_CACHE", folder.resolve("cache").toString());
    return builder;
  }

  static double seconds(Callable<?> work) throws Exception {
    long start = System.nanoTime();
    work.call();
    return (System.nanoTime() - start) / 1e9;
  }
}
