package org.dithergen.bench;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.dithergen.catalog.Design;
import org.dithergen.hdl.Port;
import org.dithergen.support.Scratch;
import org.dithergen.testing.Run;

/**
 * Two versions of a design's Verilog side by side, on the same inputs and resets, from a power-up
 * with every register zero.
 *
 * @param onlyValidData whether output data counts only while it is valid
 */
record Miter(
    Design design, Map<String, String> gold, Map<String, String> other, boolean onlyValidData) {
  /** For one run of ABC, whose pairing of registers has no limit of its own. */
  private static final int SECONDS = 120;

  private static final int TIMED_OUT = 124;

  /** What the prover made of it. */
  enum Verdict {
    EQUIVALENT,
    DIFFERENT,
    UNDECIDED
  }

  Verdict prove() throws IOException {
    // ABC cannot pair off a wide multiplier even with its own copy.
    if (code(gold).equals(code(other))) {
      return Verdict.EQUIVALENT;
    }
    Map<String, String> files = new LinkedHashMap<>(other);
    gold.forEach(
        (file, text) ->
            files.put(
                "gold_" + file, text.replaceAll("\\b" + design.name() + "(?=\\b|_)", "gold_$0")));
    files.put("miter.v", top());
    try (Scratch scratch = new Scratch().write(files)) {
      String script =
          "hierarchy -check -top miter; proc; flatten; memory -nordff; async2sync; setundef -zero -undriven -init; techmap; dffunmap; setundef -zero; aigmap; opt_clean; write_aiger -zinit miter.aig";
      Run.in(
              scratch.folder(),
              "yosys -q -f",
              Run.word("verilog -formal"),
              "-p",
              Run.word(script),
              String.join(" ", files.keySet()))
          .ok();
      // Once the handshakes are proved alike, that may be assumed, and most registers then pair
      // off.
      Verdict handshakes = search(scratch, "cone -O 1 -s; scleanup");
      return handshakes == Verdict.EQUIVALENT
          ? search(scratch, "constr -N 1; scorr -c; fold")
          : handshakes;
    }
  }

  /** Each file without its comments and its layout. */
  private static Map<String, String> code(Map<String, String> files) {
    Map<String, String> code = new LinkedHashMap<>(files);
    code.replaceAll((file, text) -> text.replaceAll("(//.*+|\\s)++", " ").strip());
    return code;
  }

  private static Verdict search(Scratch scratch, String selection) throws IOException {
    // Induction over more than a frame sees through a timer that counts in another order.
    for (String engine :
        List.of("pdr -T 10", "scorr -F 34; dc2; pdr -nct -T 10", "scorr -F 34; dc2; pdr -T 30")) {
      String script =
          "read miter.aig; strash; " + selection + "; lcorr; scorr -F 4; dc2; " + engine;
      Run run = Run.in(scratch.folder(), "timeout", SECONDS, "yosys-abc -s -c", Run.word(script));
      if (run.status() == TIMED_OUT) {
        break;
      }
      String log = run.out();
      if (log.contains("Property proved") || log.contains("was asserted")) {
        return log.contains("Property proved") ? Verdict.EQUIVALENT : Verdict.DIFFERENT;
      }
    }
    return Verdict.UNDECIDED;
  }

  private String top() {
    List<Port> ports = design.module().ports();
    StringBuilder text =
        new StringBuilder(
            "module miter (input clk, input any_reset, output data_differ, output handshakes_differ");
    ports.stream()
        .filter(Port::isInput)
        .forEach(port -> text.append(", input [%d:0] %s".formatted(port.width() - 1, port.name())));
    text.append(
        ");\n  reg started;\n  always @(posedge clk) started <= 1'b1;\n  wire reset = any_reset || !started;\n");
    StringJoiner data = new StringJoiner(" || ", "started && (", ")");
    StringJoiner handshakes = new StringJoiner(" || ", "started && (", ")");
    for (Port port : ports.stream().filter(each -> !each.isInput()).toList()) {
      text.append(
          "  wire [%1$d:0] gold_%2$s, other_%2$s;\n".formatted(port.width() - 1, port.name()));
      boolean isData = design.output().data().contains(port);
      String mask =
          isData && onlyValidData ? "gold_" + design.output().valid().name() + " && " : "";
      (isData ? data : handshakes).add(mask + "gold_%1$s != other_%1$s".formatted(port.name()));
    }
    // By position, so that the order of the ports is compared too.
    for (String side : List.of("gold_", "other_")) {
      String pins =
          ports.stream()
              .map(port -> (port.isInput() ? "" : side) + port.name())
              .collect(joining(", "));
      text.append(
          "  %s %sdut (clk, %sreset, %s);\n"
              .formatted(
                  (side.equals("gold_") ? side : "") + design.name(),
                  side,
                  design.reset().isActiveLow() ? "!" : "",
                  pins));
    }
    return text
        + "  assign data_differ = %s;\n  assign handshakes_differ = %s;\nendmodule\n"
            .formatted(data, handshakes);
  }
}
