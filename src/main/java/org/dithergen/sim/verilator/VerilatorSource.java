package org.dithergen.sim.verilator;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.dithergen.sim.driver.Includes;
import org.dithergen.sim.driver.Setup;
import org.dithergen.support.Scratch;
import org.dithergen.tools.Tool;

/**
 * Hand-written Verilog as Verilator compiles it: one preprocessed text. Every included file is part
 * of that text, so a build that is cached under it cannot be stale.
 */
record VerilatorSource(String text) {
  /** Left as warnings, an $error in a generate block would pass, and a falling delay be lost. */
  static final List<String> FLAGS =
      List.of(
          "--assert --timing -Wno-ZERODLY -Werror-RISEFALLDLY -Werror-USERERROR -Werror-USERFATAL"
              .split(" "));

  static final String FILE = "design.v";

  /** Verilator keeps the last time scale across a `resetall. */
  private static final Pattern RESETALL = Pattern.compile("(?m)`resetall[ \t\r]*$");

  /** A time scale other than the bench's own. */
  private static final Pattern OTHER_UNITS =
      Pattern.compile("`timescale(?!\\s+1\\s*ns\\s*/\\s*1\\s*ps)|timeunit");

  /** With assertions on, Verilator would fail on these hints to synthesis, and Icarus would not. */
  private static final Pattern CASE_HINT =
      Pattern.compile(
          "\\b(unique0?|priority)(?=\\s+(case[xz]?\\s*\\(|if\\s*\\())"
              + "|/\\*verilator (full|parallel)_case\\*/");

  private static final Pattern INERTIAL_DELAY =
      Pattern.compile("\\b(assign|wire|tri|n?and|x?n?or|not|buf|(buf|not)if[01])\\b[^;=#]{0,80}#");

  static VerilatorSource of(Map<String, String> files, Path home) throws IOException {
    try (Scratch scratch = new Scratch()) {
      List<String> arguments = new ArrayList<>(List.of("-E", "--timing", Setup.CHECKS_ON));
      arguments.addAll(Includes.options(scratch.folder(), files.values(), home));
      arguments.addAll(Setup.write(files, scratch.folder()));
      Path output = scratch.folder().resolve(FILE);
      Tool.VERILATOR.runInto(output, scratch.folder(), arguments);
      // One char for each byte, whatever the encoding of the included files.
      String text = CASE_HINT.matcher(Files.readString(output, ISO_8859_1)).replaceAll("");
      return new VerilatorSource(
          RESETALL.matcher(text).replaceAll("`resetall `timescale " + Setup.TIMESCALE));
    }
  }

  /** How Verilator is to read the file. When it inlines a module, it drops that one's time unit. */
  List<String> arguments() {
    boolean ownUnits = OTHER_UNITS.matcher(text).find();
    return ownUnits ? List.of("-fno-inline", FILE) : List.of(FILE);
  }

  /** Whether some delay must swallow shorter pulses, which Verilator's do not. */
  boolean hasInertialDelays() {
    return INERTIAL_DELAY.matcher(text).find();
  }

  void write(Path folder) throws IOException {
    Files.writeString(folder.resolve(FILE), text, ISO_8859_1);
  }
}
