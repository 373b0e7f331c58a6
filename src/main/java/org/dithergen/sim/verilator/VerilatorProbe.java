package org.dithergen.sim.verilator;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dithergen.sim.ToolException;
import org.dithergen.sim.driver.PortCheck;
import org.dithergen.tools.Tool;

/**
 * Reads real ports from the C++ that Verilator makes of a probe: directions from its table of
 * public signals, and widths from its classes. Neither its XML nor its JSON is in every version.
 */
final class VerilatorProbe {
  private static final String OPTIONS =
      "--cc --prefix Vtop --Mdir probe --timing -Wno-ZERODLY -Wno-fatal -Wno-lint -Wno-style";
  private static final String KEEP_PORTS =
      """
      no_inline -module "@"
      public_flat -module "@" -var "*"
      """;

  private final Map<String, String> files = new HashMap<>();

  VerilatorProbe(Path folder) throws IOException {
    try (Stream<Path> all = Files.list(folder)) {
      for (Path file : all.toList()) {
        files.put(String.valueOf(file.getFileName()), Files.readString(file, ISO_8859_1));
      }
    }
  }

  /** The folder must hold the preprocessed design. */
  static void check(PortCheck check, Path folder) throws IOException {
    Files.writeString(folder.resolve("probe.v"), check.probe());
    Files.writeString(
        folder.resolve("probe.vlt"),
        check.modules().stream()
            .map(name -> KEEP_PORTS.replace("@", name))
            .collect(joining("", "`verilator_config\n", "")));
    List<String> arguments = new ArrayList<>(List.of(OPTIONS.split(" ")));
    arguments.addAll(
        List.of("--top-module", PortCheck.PROBE, "probe.vlt", "probe.v", VerilatorSource.FILE));
    Tool.VERILATOR.run(folder, arguments);
    check.compare(new VerilatorProbe(folder.resolve("probe"))::ports);
  }

  List<PortCheck.Found> ports(String instance) {
    Matcher type =
        Pattern.compile("(\\w+)\\* \\w*__DOT__" + instance + ";")
            .matcher(files.getOrDefault("Vtop___024root.h", ""));
    if (!type.find()) {
      throw unreadable();
    }
    String header = files.getOrDefault(type.group(1) + ".h", "");
    // Older versions enter each signal of an instance, and newer ones have a table for its class.
    Pattern signal =
        Pattern.compile(
            "(?:__DOT__%s\\.|offsetof\\(%s, )(\\w+)\\).*VLVD_(INOUT|IN|OUT)\\b"
                .formatted(instance, type.group(1)));
    String symbols =
        files.entrySet().stream()
            .filter(file -> file.getKey().contains("__Syms"))
            .map(Map.Entry::getValue)
            .collect(joining("\n"));
    List<PortCheck.Found> ports =
        signal
            .matcher(symbols)
            .results()
            .map(port -> port(port.group(1), port.group(2), header))
            .distinct()
            .toList();
    if (ports.isEmpty() && symbols.contains("VLVD_IN")) {
      throw unreadable();
    }
    return ports;
  }

  private static ToolException unreadable() {
    return new ToolException(
        "cannot read the ports of a module from " + Tool.VERILATOR.version() + "; use Icarus",
        null);
  }

  private static PortCheck.Found port(String symbol, String direction, String header) {
    // Verilator splits an inout into an input, an output and an enable.
    boolean both = direction.equals("INOUT") || width(symbol + "__en", header) > 0;
    PortCheck.Direction way =
        direction.equals("OUT") ? PortCheck.Direction.OUTPUT : PortCheck.Direction.INPUT;
    return new PortCheck.Found(
        symbol.replace("__SYM__", "").replace("__05F", "_"),
        both && way == PortCheck.Direction.INPUT ? PortCheck.Direction.INOUT : way,
        width(symbol, header));
  }

  /**
   * Older versions declare a port with a macro, and newer ones as any other signal; 0 if neither.
   */
  private static int width(String symbol, String header) {
    Matcher range =
        Pattern.compile("\\(@,(-?\\d+),(-?\\d+)|/\\*(-?\\d+):(-?\\d+)\\*/ @;".replace("@", symbol))
            .matcher(header);
    if (!range.find()) {
      return 0;
    }
    int first = range.group(1) != null ? 1 : 3;
    return Math.abs(Integer.parseInt(range.group(first)) - Integer.parseInt(range.group(first + 1)))
        + 1;
  }
}
