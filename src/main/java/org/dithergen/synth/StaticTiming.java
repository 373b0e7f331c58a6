package org.dithergen.synth;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.sim.ToolException;
import org.dithergen.tools.Tool;
import org.dithergen.verify.Rtl;

/**
 * Finds a design's clock rate in a cell library with OpenSTA, with a register on every port.
 *
 * <p>The netlist that is counted has no buffers, so an enable would be timed as one weak gate that
 * drives every register. The design is therefore mapped again, with buffers and sized gates.
 */
final class StaticTiming {
  /** Any period would do, since the slack tells the rest. */
  private static final double PERIOD_NS = 10;

  private static final Pattern SLACK = Pattern.compile("worst slack (?:max )?(-?\\d{1,9}\\.\\d+)");

  /** OpenSTA goes on after these, and exits with 0. */
  private static final Pattern TROUBLE = Pattern.compile("(?m)^(Error.*|.*black box.*)$");

  private StaticTiming() {}

  /**
   * Works in a folder that has generic.il and cells.lib. The area needs no OpenSTA, so a failure
   * here only leaves the figure out.
   *
   * @param mapped the top of the netlist that was counted, in Yosys's JSON
   */
  static SynthesisReport.Timing of(Yosys yosys, Rtl rtl, JsonObject mapped) throws IOException {
    try {
      String version = Tool.STA.version();
      String frame = rtl.name() + "_frame";
      Files.writeString(
          yosys.folder().resolve("frame.v"), frame(frame, rtl, mapped.getAsJsonObject("ports")));
      Files.writeString(yosys.folder().resolve("drive.txt"), drive(mapped));
      yosys.run(
          """
          read_rtlil generic.il
          dfflibmap -liberty cells.lib
          abc -liberty cells.lib -constr drive.txt -script +strash;dch;map;topo;buffer,-p;upsize;dnsize
          opt_clean -purge
          tee -o buffered.txt stat -liberty cells.lib
          read_verilog frame.v
          proc %1$s
          simplemap %1$s
          dfflibmap -liberty cells.lib %1$s
          abc -liberty cells.lib %1$s
          hierarchy -top %1$s
          flatten
          setundef -zero -undriven
          splitnets -ports
          opt_clean -purge
          write_verilog -noattr -noexpr -nohex -nodec framed.v
          """
              .formatted(frame));
      return new SynthesisReport.Timed(
          "OpenSTA " + version,
          megahertz(yosys.folder(), frame),
          Synthesis.area(yosys.read("buffered.txt")));
    } catch (ToolException e) {
      return new SynthesisReport.Untimed(
          StringUtils.abbreviate(StringUtils.normalizeSpace(e.getMessage()), 200));
    }
  }

  /**
   * ABC buffers a register's output only if it is told what drives that. The netlist's inverter,
   * which is its commonest cell with two pins, stands in for the register.
   */
  private static String drive(JsonObject mapped) {
    return mapped.getAsJsonObject("cells").asMap().values().stream()
        .map(JsonElement::getAsJsonObject)
        .filter(cell -> cell.getAsJsonObject("connections").size() == 2)
        .collect(
            Collectors.groupingBy(
                cell -> cell.get("type").getAsString(), TreeMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .max(Map.Entry.comparingByValue())
        .map(inverter -> "set_driving_cell " + inverter.getKey() + "\n")
        .orElse("");
  }

  private static String frame(String name, Rtl rtl, JsonObject ports) {
    String clock = rtl.top().isClocked() ? rtl.top().clocking().clock() : "";
    List<String> pins = new ArrayList<>(List.of("input clock"));
    List<String> connections = new ArrayList<>();
    StringBuilder body = new StringBuilder();
    for (String port : ports.keySet()) {
      JsonObject facts = ports.getAsJsonObject(port);
      boolean input = facts.get("direction").getAsString().equals("input");
      String range = "[" + (facts.getAsJsonArray("bits").size() - 1) + ":0] ";
      String inner = "inner" + connections.size();
      String outer = "outer" + connections.size();
      connections.add(".\\" + port + " (" + (port.equals(clock) ? "clock" : inner) + ")");
      if (!port.equals(clock)) {
        pins.add((input ? "input " : "output reg ") + range + outer);
        body.append((input ? "reg " : "wire ") + range + inner + ";\nalways @(posedge clock) ")
            .append(input ? inner + " <= " + outer : outer + " <= " + inner)
            .append(";\n");
      }
    }
    return "module %s (%s);\n%s%s framed (%s);\nendmodule\n"
        .formatted(name, String.join(", ", pins), body, rtl.name(), String.join(", ", connections));
  }

  private static double megahertz(Path folder, String top) throws IOException {
    Files.writeString(
        folder.resolve("timing.tcl"),
        """
        read_liberty cells.lib
        set_cmd_units -time ns
        read_verilog framed.v
        link_design %s
        create_clock -name clock -period %s [get_ports clock]
        report_worst_slack -digits 4
        """
            .formatted(top, PERIOD_NS));
    String log = Tool.STA.run(folder, List.of("-no_init", "-no_splash", "-exit", "timing.tcl"));
    Matcher trouble = TROUBLE.matcher(log);
    if (trouble.find()) {
      throw Tool.STA.failure("could not time the netlist", trouble.group());
    }
    Matcher slack = SLACK.matcher(log);
    double period = slack.find() ? PERIOD_NS - Double.parseDouble(slack.group(1)) : 0;
    if (period <= 0) {
      throw new ToolException(
          "sta found no path with a delay; use a library that has timing tables", null);
    }
    return Math.round(1e4 / period) / 10.0;
  }
}
