package org.dithergen.prove;

import static java.util.stream.Collectors.joining;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Port;
import org.dithergen.verilog.Reset;

/** The Verilog module dithergen__proof, which holds a bench and has the output {@code bad}. */
final class ProofTop {
  private final Module bench;
  private final Reset reset;

  /** The wires that Yosys connects to the flat design's, which it gives by their paths. */
  private final Map<String, String> probes;

  ProofTop(Module bench, Reset reset, Map<String, String> probes) {
    this.bench = bench;
    this.reset = reset;
    this.probes = probes;
  }

  /** The commands that make those connections, once the top is flat. */
  String connections() {
    // Only then does a memory have a wire for each of its words.
    boolean hasWords = probes.values().stream().anyMatch(path -> path.endsWith("]"));
    // One command for all, since each goes through the whole design.
    return probes.isEmpty()
        ? ""
        : "cd dithergen__proof\n%sconnect -nounset -set %s %s\ncd\n"
            .formatted(
                hasWords ? "memory_map\n" : "",
                String.join(",", probes.keySet()),
                String.join(",", probes.values()));
  }

  /** Resets in the first cycle, and in any other that the prover likes. Only legal runs count. */
  String ofAnyRun(String legal, String condition) {
    return text(
        "",
        port -> wire(port) + " = any_" + port.name() + ";\n",
        """
          reg started = 1'b0;
          always @(posedge clk) started <= 1'b1;
          assign reset = any_reset || !started;
          wire legal_now = reset || (%s);
          reg legal_so_far = 1'b1;
          always @(posedge clk) legal_so_far <= legal_so_far && legal_now;
          assign bad = (%s) && !reset && legal_now && legal_so_far;
        """
            .formatted(legal, condition));
  }

  /**
   * For random runs, which reset only at first. In half of them each input of several bits keeps
   * its first value, and in half each input of one bit is nearly always high.
   *
   * @param suspects by the design's ports, values to keep as often as all others together
   */
  String ofLongRuns(List<String> conditions, Map<String, BigInteger> suspects) {
    return text(
        range(conditions.size()),
        port ->
            port.width() == 1
                ? wire(port) + " = any_" + port.name() + " || (busy && any_noise != 3'd0);\n"
                : """
                reg %1$s first_%2$s;
                always @(posedge clk) if (!started) first_%2$s <= any_noise[2] ^ any_%2$s[0] ? %4$s : any_%2$s;
                %3$s = steady ? first_%2$s : any_%2$s;
              """
                    .formatted(
                        range(port.width()),
                        port.name(),
                        wire(port),
                        Optional.ofNullable(
                                suspects.get(
                                    StringUtils.substringAfter(port.name(), ProofBench.FREE)))
                            .map(value -> port.width() + "'d" + value)
                            .orElse("any_" + port.name())),
        """
          reg started = 1'b0;
          reg steady = 1'b0;
          reg busy = 1'b0;
          always @(posedge clk) started <= 1'b1;
          always @(posedge clk) if (!started) {steady, busy} <= any_noise[1:0];
          assign reset = !started;
        """
            + outputs(conditions, "started && %s"));
  }

  /**
   * Bit i of bad is high where goal i fails, in the cycle after a reset or after the hypotheses
   * held.
   */
  String ofStep(List<String> hypotheses, List<String> goals) {
    return text(
        range(goals.size()),
        port -> wire(port) + " = any_" + port.name() + ";\n",
        """
          reg held_before = 1'b0;
          always @(posedge clk) held_before <= reset || (%s);
          assign reset = any_reset;
        """
                .formatted(all(hypotheses))
            + outputs(goals, "held_before && !reset && !%s"));
  }

  static String all(List<String> conditions) {
    return Stream.concat(Stream.of("1'b1"), conditions.stream()).collect(joining(" && "));
  }

  private static String outputs(List<String> conditions, String form) {
    return IntStream.range(0, conditions.size())
        .mapToObj(
            index ->
                "  assign bad[" + index + "] = " + form.formatted(conditions.get(index)) + ";\n")
        .collect(joining());
  }

  private static String range(int width) {
    return "[" + (width - 1) + ":0]";
  }

  private static String wire(Port port) {
    return "  wire " + range(port.width()) + " " + port.name();
  }

  private String text(String badRange, Function<Port, String> drive, String body) {
    List<Port> free =
        bench.ports().stream()
            .filter(port -> port.isInput() && !probes.containsKey(port.name()))
            .toList();
    Stream<String> wires =
        Stream.concat(
            bench.ports().stream().filter(port -> !free.contains(port)).map(ProofTop::wire),
            probes.keySet().stream()
                .filter(name -> bench.port(name).isEmpty())
                .map(name -> "  wire " + name));
    return """
        module dithergen__proof (input clk, input any_reset, input [2:0] any_noise, %soutput %s bad);
          wire reset;
        %s%s%s  %s harness (.clk(clk), .%s(%sreset)%s);
        endmodule
        """
        .formatted(
            free.stream()
                .map(port -> "input " + range(port.width()) + " any_" + port.name() + ", ")
                .collect(joining()),
            badRange,
            wires.map(wire -> wire + ";\n").collect(joining()),
            body,
            free.stream().map(drive).collect(joining()),
            bench.name(),
            reset.port(),
            reset.isActiveLow() ? "!" : "",
            bench.ports().stream()
                .map(port -> ", ." + port.name() + "(" + port.name() + ")")
                .collect(joining()));
  }
}
