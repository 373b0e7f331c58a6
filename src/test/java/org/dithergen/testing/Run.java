package org.dithergen.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dithergen.cli.Main;
import org.dithergen.support.Scratch;

/** What a command did. */
public record Run(int status, String out, String err) {
  /** Runs dithergen in this JVM. A string is split at its spaces; anything else is one argument. */
  public static Run dithergen(Object... parts) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(new PrintWriter(out), new PrintWriter(err), words(parts).toArray(String[]::new));
    return new Run(status, out.toString(), err.toString());
  }

  /** The command that runs dithergen in a JVM of its own. */
  public static ProcessBuilder process(Object... parts) {
    List<String> command =
        new ArrayList<>(
            List.of(
                System.getProperty("java.home") + "/bin/java",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
    command.addAll(words(parts));
    return new ProcessBuilder(command);
  }

  /** Runs any program in a folder. */
  public static Run in(Path folder, Object... parts) throws IOException {
    return of(new ProcessBuilder(words(parts)).directory(folder.toFile()));
  }

  public static Run of(ProcessBuilder builder) throws IOException {
    try (Scratch scratch = new Scratch()) {
      Path out = scratch.folder().resolve("out");
      Path err = scratch.folder().resolve("err");
      int status =
          builder
              .redirectOutput(out.toFile())
              .redirectError(err.toFile())
              .start()
              .onExit()
              .join()
              .exitValue();
      return new Run(status, Files.readString(out), Files.readString(err));
    }
  }

  /** Keeps a string with spaces as one argument. */
  public static Object word(String text) {
    return new StringBuilder(text);
  }

  private static List<String> words(Object... parts) {
    return Stream.of(parts)
        .flatMap(
            part ->
                part instanceof String text
                    ? Stream.of(text.split(" "))
                    : Stream.of(part.toString()))
        .toList();
  }

  /** The output of a command that must have succeeded. */
  public String ok() {
    assertThat(status).as(out + err).isZero();
    return out;
  }

  /** Requires exit status 2, no output, and one line that has all these parts. */
  public void refused(String... parts) {
    assertThat(status).as(out + err).isEqualTo(2);
    assertThat(out).isEmpty();
    assertThat(err).hasLineCount(1).contains(parts).doesNotContain("Exception");
  }

  /** The number that a pattern's first group finds in a command's output. */
  public static double figure(String text, String pattern) {
    Matcher matcher = Pattern.compile(pattern).matcher(text);
    assertThat(matcher.find()).as(text).isTrue();
    return Double.parseDouble(matcher.group(1));
  }
}
