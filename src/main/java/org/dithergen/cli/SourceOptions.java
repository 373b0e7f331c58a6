package org.dithergen.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What may stand in for a block and its parameters, in the commands that check hardware. */
final class SourceOptions {
  @Mixin RtlOption rtl = new RtlOption();

  @Option(
      names = "--project",
      paramLabel = "FILE",
      description =
          "Take every design of a project file, as its folder is now, and end with one table.")
  @Nullable Path project;
}
