package org.dithergen.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.dithergen.sim.ToolException;
import org.dithergen.sim.driver.SetupException;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Table;
import org.jspecify.annotations.Nullable;

/**
 * What a command has found of one design.
 *
 * @param report for stdout
 * @param cells its row in a table of many, after its name
 */
record Checked(int status, String report, List<String> cells) {
  /** A check of one design. */
  interface Check {
    Checked of(Subject subject) throws IOException;
  }

  /**
   * Checks each subject and prints its report. Many end with a table that has these further
   * headings, and a tool's failure on one does not stop the others.
   *
   * @return the exit status: that of a failed check, or else the highest
   */
  static int each(
      Action command, List<Subject> subjects, int threads, List<String> headings, Check check)
      throws IOException {
    if (!subjects.get(0).isOneOfMany()) {
      Checked only = check.of(subjects.get(0));
      command.out().print(only.report);
      return only.status;
    }
    List<Checked> all =
        command.progress().map("designs", subjects, threads, subject -> guarded(subject, check));
    Table table = new Table().row(Stream.concat(Stream.of("design"), headings.stream()).toList());
    for (int index = 0; index < all.size(); index++) {
      command.out().print(all.get(index).report.isEmpty() ? "" : all.get(index).report + "\n");
      table.row(
          Stream.concat(Stream.of(subjects.get(index).dut().title()), all.get(index).cells.stream())
              .toList());
    }
    command.out().print(table);
    return all.stream().anyMatch(each -> each.status == Main.DISAGREEMENT)
        ? Main.DISAGREEMENT
        : all.stream().mapToInt(Checked::status).max().orElseThrow();
  }

  private static Checked guarded(Subject subject, Check check) {
    try {
      return check.of(subject);
    } catch (ToolException | SetupException | SpecException e) {
      return new Checked(
          e instanceof ToolException ? Main.TOOL_FAILED : Main.BAD_INPUT,
          "ERROR " + subject.dut().title() + "\n" + e.getMessage() + "\n",
          List.of("ERROR"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Refuses to put the waveforms of many designs into one file. */
  static void requireOneFor(@Nullable Path waveform, List<Subject> subjects) {
    if (waveform != null && subjects.size() > 1) {
      throw new SpecException(
          "--waveform names one file, and there are "
              + subjects.size()
              + " designs; drop it, or check one of them");
    }
  }
}
