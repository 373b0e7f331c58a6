package org.dithergen.sim.icarus;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.hdl.Port;
import org.dithergen.sim.driver.Includes;
import org.dithergen.sim.driver.PortCheck;
import org.dithergen.sim.driver.Setup;
import org.dithergen.tools.Tool;

/**
 * Compiles a design for Icarus, in a bench that takes a line of hex a cycle on stdin.
 *
 * <p>The bench answers on stdout, among whatever the design prints, in lines that start with {@link
 * #MARK} and a letter. The design's failed checks come the same way, so each is known in its cycle.
 */
public final class IcarusProgram {
  static final String MARK = "\1\2";
  static final char OUTPUTS = 'o';
  static final char CYCLE_DONE = 'd';
  static final char CHECK = 'c';
  static final char CHECK_DONE = 'e';

  /** The timing is that of sim/design.cpp. */
  private static final String BENCH =
      """
      module %s;
        reg clk = 0, rst, dump, dumping = 0;
        reg [1:0] level;
        reg [8*4096-1:0] waveform;
      %s%s
        initial begin
          while ($fscanf(32'h8000_0000, "%%h %%h", level, dump) == 2) begin
            rst = level[0];
      %s
            if (dump && !dumping && $value$plusargs("waveform=%%s", waveform)) begin
              $dumpfile(waveform);
              $dumpvars(0, dut);
            end
            if (dumping && !dump) $dumpoff;
            dumping = dump;
            if ($time == 0) begin
              #0.001 rst = 0;
              #0.001 rst = 1;
              #4.997;
            end else if (level[1]) begin
              #1 rst = 1;
              #2 rst = 0;
              #1.999;
            end else #4.999;
            $write("\\001\\002o");
      %s
            $display;
            #0.001 clk = 1;
            #5 clk = 0;
            $display("\\001\\002d");
            $fflush;
          end
          $finish(0);
        end
      endmodule
      """;

  private static final Pattern CHECK_CALL =
      Pattern.compile(
          "(?md)^ *%vpi_call\\S* (\\d+) (\\d+) \"\\$(error|fatal|stop|finish)\"(.*) (\\{[\\d ]+\\};)$");
  private static final Pattern PORT =
      Pattern.compile("\\.port_info \\d+ /(INPUT|OUTPUT|INOUT) (\\d+) \"(.*)\";");
  private static final Pattern LOST_PARAMETER =
      Pattern.compile("parameter `?(\\w+)`? not found in `?" + PortCheck.PROBE);

  private final Setup setup;
  private final Path folder;
  private final List<String> files;
  private final List<String> includes;

  private IcarusProgram(Setup setup, Path folder) throws IOException {
    this.setup = setup;
    this.folder = folder;
    Map<String, String> verilog = setup.verilog();
    this.files = Setup.write(verilog, folder);
    this.includes = Includes.options(folder, verilog.values(), setup.home());
  }

  /** Builds in the folder, and returns the command that runs the program from any other. */
  static List<String> command(Setup setup, Path folder, Path waveform) throws IOException {
    return List.of(
        Tool.VVP.command().get(0),
        "-n",
        new IcarusProgram(setup, folder).build().toString(),
        setup.waveform().isPresent() ? "+waveform=" + waveform : "-none");
  }

  private Path build() throws IOException {
    Files.writeString(folder.resolve("options"), "+timescale+" + Setup.TIMESCALE + "\n");
    if (setup.isHandWritten()) {
      PortCheck check = setup.portCheck();
      String probe = compile(PortCheck.PROBE, check.probe());
      check.compare(instance -> ports(probe, instance));
    }
    String program = compile(setup.benchName(), bench());
    return Files.writeString(folder.resolve("bench.vvp"), withChecksReported(program), ISO_8859_1);
  }

  private String compile(String top, String text) throws IOException {
    Files.writeString(folder.resolve("bench.v"), text);
    List<String> arguments =
        new ArrayList<>(
            List.of("-g2012", Setup.CHECKS_ON, "-coptions", "-o", "bench.vvp", "-s", top));
    arguments.addAll(includes);
    arguments.add("bench.v");
    arguments.addAll(files);
    String output = Tool.IVERILOG.run(folder, arguments);
    if (LOST_PARAMETER.matcher(output).find()) {
      throw Tool.IVERILOG.failure("could not set a parameter", output);
    }
    return Files.readString(folder.resolve("bench.vvp"), ISO_8859_1);
  }

  private static List<PortCheck.Found> ports(String program, String instance) {
    String probe =
        program
            .lines()
            .filter(line -> line.contains(" .scope module, \"" + PortCheck.PROBE + "\""))
            .map(line -> StringUtils.substringBefore(line, " "))
            .findFirst()
            .orElse("");
    return program
        .lines()
        .dropWhile(
            line ->
                !(line.contains(" .scope module, \"" + instance + "\"")
                    && line.endsWith(probe + ";")))
        .skip(1)
        .takeWhile(line -> !line.contains(" .scope "))
        .flatMap(line -> PORT.matcher(line).results())
        .map(
            port ->
                new PortCheck.Found(
                    port.group(3),
                    PortCheck.Direction.valueOf(port.group(1)),
                    Integer.parseInt(port.group(2))))
        .toList();
  }

  /**
   * Turns each call that fails a check into prints. Left alone, $error would pass for a print, and
   * $finish would not say where it is. Only the compiled program has every such call, the one that
   * an assertion implies among them, with its file and line.
   */
  private static String withChecksReported(String program) {
    List<String> names =
        StringUtils.substringAfterLast(program, ":file_names")
            .lines()
            .skip(1)
            .map(line -> StringUtils.strip(line, " \";"))
            .toList();
    return CHECK_CALL
        .matcher(program)
        .replaceAll(
            call ->
                Matcher.quoteReplacement(
                    reported(call, names.get(Integer.parseInt(call.group(1))))));
  }

  private static String reported(MatchResult call, String file) {
    if (file.equals("bench.v")) {
      return call.group();
    }
    // All but $error begin with a number that says how much to tell on leaving.
    String message =
        call.group(3).equals("error")
            ? call.group(4)
            : call.group(4).replaceFirst("^, [^\"][^,]*", "");
    String vpi = "    %vpi_call " + call.group(1) + " " + call.group(2) + " ";
    return String.join(
        "\n",
        vpi
            + "\"$display\", \"\\001\\002"
            + CHECK
            + call.group(2)
            + " %s\", \""
            + file
            + "\" {0 0 0};",
        vpi + "\"$display\"" + message + " " + call.group(5),
        vpi + "\"$display\", \"\\001\\002" + CHECK_DONE + "\" {0 0 0};");
  }

  private String bench() {
    StringBuilder nets = new StringBuilder();
    StringBuilder reads = new StringBuilder();
    StringBuilder writes = new StringBuilder();
    List<Port> ports = setup.module().ports();
    for (int index = 0; index < ports.size(); index++) {
      Port port = ports.get(index);
      nets.append(port.isInput() ? "  reg [" : "  wire [").append(port.width() - 1);
      nets.append(":0] p").append(index).append(";\n");
      if (port.isInput()) {
        reads.append("if ($fscanf(32'h8000_0000, \"%h\", p").append(index);
        reads.append(") != 1) $finish(0);\n");
      } else {
        writes.append("$write(\"%h \", p").append(index).append(");\n");
      }
    }
    return BENCH.formatted(setup.benchName(), nets, setup.instance(), reads, writes);
  }
}
