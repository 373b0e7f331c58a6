package org.dithergen.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.data.InputException;
import org.dithergen.sim.MismatchError;
import org.dithergen.sim.ToolException;
import org.dithergen.sim.driver.SetupException;
import org.dithergen.spec.SpecException;
import org.dithergen.support.Cleanup;
import org.dithergen.support.Words;
import org.dithergen.text.Spelling;
import org.dithergen.verify.Disagreement;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/** Turns whatever went wrong into a short message and an exit status. */
final class Failures {
  /** The manual calls these sizes by a letter, as it does N. */
  private static final Map<String, String> LETTERS = Map.of("-W", "--width", "-K", "--bits");

  private Failures() {}

  static int report(Throwable failure, PrintWriter err) {
    Throwable cause =
        failure instanceof UncheckedIOException unchecked
            ? requireNonNull(unchecked.getCause())
            : failure;
    String message = String.valueOf(cause.getMessage());
    int status = Main.BAD_INPUT;
    if (cause instanceof ParameterException e) {
      message = Words.markingControls(usage(e));
    } else if (cause instanceof IOException e) {
      message = Words.markingControls(InputException.explain(e));
    } else if (cause instanceof Disagreement) {
      message = "hardware and model disagree: " + message;
      status = Main.DISAGREEMENT;
    } else if (cause instanceof MismatchError) {
      status = Main.DISAGREEMENT;
    } else if (cause instanceof ToolException) {
      status = Main.TOOL_FAILED;
    } else if (cause instanceof OutOfMemoryError) {
      message = "out of memory; choose a smaller design, or give Java more with JAVA_OPTS=-Xmx8g";
    } else if (!(cause instanceof SpecException
        || cause instanceof InputException
        || cause instanceof SetupException
        || cause instanceof InvalidPathException)) {
      message =
          "internal error, "
              + cause
              + " at "
              + Arrays.stream(cause.getStackTrace()).findFirst().map(String::valueOf).orElse("?")
              + "; please report it with your command";
      status = Main.TOOL_FAILED;
    }
    if (!Cleanup.isStopping()) {
      err.println("dithergen: " + message);
    }
    return status;
  }

  private static String usage(ParameterException failure) {
    CommandSpec command = failure.getCommandLine().getCommandSpec();
    String help = "; see " + command.qualifiedName() + " --help";
    if (failure.getCause() instanceof SpecException cause) {
      return String.valueOf(cause.getMessage());
    }
    if (failure instanceof CommandLine.UnmatchedArgumentException e
        && !e.getUnmatched().isEmpty()) {
      String word = e.getUnmatched().get(0);
      if (word.startsWith("-")) {
        String option = StringUtils.substringBefore(word, "=");
        Optional<String> near =
            command.optionsMap().keySet().stream()
                .filter(option::equalsIgnoreCase)
                .findFirst()
                .or(
                    () ->
                        Optional.ofNullable(LETTERS.get(option))
                            .filter(command.optionsMap()::containsKey))
                .or(() -> Spelling.nearest(option, command.optionsMap().keySet()));
        return "unknown option "
            + Spelling.quoted(option)
            + near.map(name -> "; did you mean '" + name + "'?").orElse(help);
      }
      return command.subcommands().isEmpty()
          ? "unexpected argument " + Spelling.quoted(word) + help
          : Spelling.unknown("command", word, command.subcommands().keySet());
    }
    return StringUtils.uncapitalize(
            String.valueOf(failure.getMessage())
                .replaceAll("is not an? (int|long)$", "is not a whole number in range"))
        + help;
  }
}
