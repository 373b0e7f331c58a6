package org.dithergen.sim;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dithergen.Scratch;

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

  private static final String FILE = "design.v";

  /** Verilator keeps the last time scale across a `resetall. */
  private static final Pattern RESETALL = Pattern.compile("(?m)`resetall[ \t\r]*$");

  /** With assertions on, Verilator would fail on these hints to synthesis, and Icarus would not. */
  private static final Pattern CASE_HINT =
      Pattern.compile(
          "\\b(unique0?|priority)(?=\\s+(case[xz]?\\s*\\(|if\\s*\\())"
              + "|/\\*verilator (full|parallel)_case\\*/");

  private static final Pattern INERTIAL_DELAY =
      Pattern.compile("\\b(assign|wire|tri|n?and|x?n?or|not|buf|(buf|not)if[01])\\b[^;=#]{0,80}#");

  private static final Pattern PORT =
      Pattern.compile("VL_(INOUT|IN|OUT)(?:8|16|64|W)?\\((\\w+),(-?\\d+),(-?\\d+)");

  static VerilatorSource of(Map<String, String> files) throws IOException {
    try (Scratch scratch = new Scratch()) {
      List<String> arguments = new ArrayList<>(List.of("-E", "--timing"));
      arguments.addAll(Setup.includePath());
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
    boolean ownUnits = text.contains("`timescale") || text.contains("timeunit");
    return ownUnits ? List.of("-fno-inline", FILE) : List.of(FILE);
  }

  /** Whether some delay must swallow shorter pulses, which Verilator's do not. */
  boolean hasInertialDelays() {
    return INERTIAL_DELAY.matcher(text).find();
  }

  void write(Path folder) throws IOException {
    Files.writeString(folder.resolve(FILE), text, ISO_8859_1);
  }

  /**
   * Reads the real ports from the classes that Verilator makes of the probe's instances. Unlike its
   * XML and its JSON, these are there in every version.
   */
  static void checkPorts(PortCheck check, Path folder) throws IOException {
    Files.writeString(folder.resolve("probe.v"), check.probe());
    Files.writeString(
        folder.resolve("probe.vlt"),
        check.modules().stream()
            .map(
                name ->
                    "no_inline -module \"@\"\npublic_flat -module \"@\" -var \"*\"\n"
                        .replace("@", name))
            .collect(joining("", "`verilator_config\n", "")));
    String options =
        "--cc --prefix Vtop --Mdir probe --timing -Wno-ZERODLY -Wno-fatal -Wno-lint -Wno-style --top-module ";
    Tool.VERILATOR.run(
        folder, List.of((options + PortCheck.PROBE + " probe.vlt probe.v " + FILE).split(" ")));
    check.compare(instance -> ports(folder.resolve("probe"), instance));
  }

  private static List<PortCheck.Found> ports(Path classes, String instance) {
    Matcher type =
        Pattern.compile("(\\w+)\\* \\w*__DOT__" + instance + ";")
            .matcher(header(classes, "Vtop___024root"));
    if (!type.find()) {
      throw new ToolException(
          "cannot read the ports from " + Tool.VERILATOR.version() + "; use the simulator Icarus",
          null);
    }
    String header = header(classes, type.group(1));
    List<PortCheck.Found> ports = new ArrayList<>();
    for (MatchResult port : PORT.matcher(header).results().toList()) {
      String symbol = port.group(2).replaceAll("__(PVT|SYM)__", "");
      // An inout becomes an input, and two outputs whose names no design can have.
      if (!symbol.endsWith("__out") && !symbol.endsWith("__en")) {
        boolean both = port.group(1).equals("INOUT") || header.contains(symbol + "__en,");
        ports.add(
            new PortCheck.Found(
                symbol.replace("__05F", "_"),
                both
                    ? PortCheck.Direction.INOUT
                    : port.group(1).equals("IN")
                        ? PortCheck.Direction.INPUT
                        : PortCheck.Direction.OUTPUT,
                Math.abs(Integer.parseInt(port.group(3)) - Integer.parseInt(port.group(4))) + 1));
      }
    }
    return ports;
  }

  private static String header(Path classes, String type) {
    try {
      return Files.readString(classes.resolve(type + ".h"), ISO_8859_1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
