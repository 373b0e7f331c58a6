package org.dithergen.cli;

import org.dithergen.spec.Limits;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How many threads a command works on. */
final class JobsOption {
  @Option(
      names = {"-j", "--jobs"},
      paramLabel = "J",
      description = "Threads (default: one for each core). The results do not depend on it.")
  private @Nullable Integer jobs;

  int threads() {
    return jobs == null
        ? Runtime.getRuntime().availableProcessors()
        : Limits.require("--jobs", jobs, 1, 1024);
  }
}
