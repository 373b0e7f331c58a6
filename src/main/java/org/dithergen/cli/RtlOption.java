package org.dithergen.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A generated folder that stands in for a block and its parameters. */
final class RtlOption {
  @Option(
      names = "--rtl",
      paramLabel = "DIR",
      description =
          "Take a generated folder, or the package of your own module, as it is now, in place of a block. Of a family, --width, --bits and -N pick members.")
  private @Nullable Path folder;

  Optional<Path> folder() {
    return Optional.ofNullable(folder);
  }
}
