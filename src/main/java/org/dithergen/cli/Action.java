package org.dithergen.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.dithergen.spec.SpecException;
import org.dithergen.support.Words;
import org.dithergen.text.Progress;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** What every command has: help, and the two streams. */
@Command(sortOptions = false, abbreviateSynopsis = true)
abstract class Action implements Callable<Integer> {
  @Spec private @Nullable CommandSpec spec;

  CommandLine commandLine() {
    CommandLine line = new CommandLine(this);
    line.getCommandSpec()
        .addOption(
            OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Show this help.")
                .build());
    return line;
  }

  final CommandSpec spec() {
    return requireNonNull(spec);
  }

  final PrintWriter out() {
    return spec().commandLine().getOut();
  }

  private PrintWriter err() {
    return spec().commandLine().getErr();
  }

  /** Progress and warnings. */
  final void note(String text) {
    err().println(Words.markingControls(text));
  }

  /** The launcher says whether stderr is a terminal, which Java cannot find out. */
  final Progress progress() {
    return new Progress(err(), Boolean.getBoolean("dithergen.terminal"));
  }

  /** Refuses to write a result over a file that it is made from. */
  static void requireDistinct(@Nullable Path output, @Nullable Path... inputs) throws IOException {
    for (Path input : inputs) {
      if (output != null
          && input != null
          && Files.exists(output)
          && Files.exists(input)
          && Files.isSameFile(output, input)) {
        throw new SpecException(output + " is an input too; write the result to another file");
      }
    }
  }
}
