package org.dithergen.testing;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.text.Spelling;

/**
 * Runs the commands that a page shows. Three dots stand for whatever it leaves out of their output.
 */
public final class ConsoleExamples {
  private ConsoleExamples() {}

  /**
   * Runs the page's blocks in this language, all in one folder, and returns how many commands they
   * have.
   */
  public static int run(String page, String language, Path folder) throws IOException {
    String java = Run.process().command().stream().map(Spelling::shellWord).collect(joining(" "));
    return run(
        page,
        language,
        folder,
        command ->
            command
                .replace(
                    " examples/",
                    " " + Spelling.shellWord(Path.of("examples").toAbsolutePath().toString()) + "/")
                .replaceAll("\\./dithergen|^dithergen", Matcher.quoteReplacement(java)));
  }

  /** The same, given what the shell is to run for each command. */
  public static int run(String page, String language, Path folder, UnaryOperator<String> shell)
      throws IOException {
    int commands = 0;
    for (MatchResult example :
        Pattern.compile("(?s)```" + language + "\n(.*?)```").matcher(page).results().toList()) {
      for (String step : example.group(1).split("(?m)^(?=\\$ )")) {
        String command = shell.apply(StringUtils.substringBetween(step, "$ ", "\n"));
        String printed = Run.in(folder, "bash -c", Run.word("exec 2>&1; " + command)).out();
        String pattern =
            Stream.of(steady(StringUtils.substringAfter(step, "\n")).split("(?m)^\\.\\.\\.\n", -1))
                .map(lines -> Pattern.quote(lines).replace(" ...\n", " \\E.*\n\\Q"))
                .collect(joining("(?s:.*)"));
        assertThat(steady(printed)).as(step).matches(pattern);
        commands++;
      }
    }
    return commands;
  }

  /** Without what differs from one machine to the next. */
  private static String steady(String output) {
    return output.replaceAll("Verilator [\\d.]+", "Verilator").replaceAll(" in [\\d.]+ s\n", "\n");
  }
}
