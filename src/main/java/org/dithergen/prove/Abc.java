package org.dithergen.prove;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dithergen.sim.ToolException;
import org.dithergen.tools.Tool;

/** Runs ABC, which exits with 0 even when it has refused a command. */
final class Abc {
  private static final Pattern REFUSAL =
      Pattern.compile("(?m)^(usage: .*|\\*\\* cmd error.*|Cannot open input file.*)");

  private Abc() {}

  /** Its log; empty if there was no time. */
  static String run(Path folder, String commands, Duration limit) {
    // Without -s it would first run the user's own start-up file.
    String log = Tool.ABC.runWithin(folder, List.of("-s", "-c", commands), limit).orElse("");
    Matcher refusal = REFUSAL.matcher(log);
    if (refusal.find()) {
      throw new ToolException(
          "yosys-abc refused a command ("
              + refusal.group().strip()
              + "); try a Yosys that docs/reference/installing.md lists",
          null);
    }
    return log;
  }
}
