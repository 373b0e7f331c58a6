package org.dithergen.pack;

import static java.util.stream.Collectors.joining;

import com.google.gson.JsonPrimitive;
import java.util.List;
import java.util.stream.Stream;
import org.dithergen.hdl.Module;
import org.dithergen.support.Version;
import org.dithergen.verilog.CheckMarks;

/** Writes a package's FuseSoC core. */
final class CoreFile {
  private CoreFile() {}

  static String of(Module top, String summary, List<String> rtl, OutsideFiles outside) {
    Stream<String> companions =
        outside.found.keySet().stream()
            .map(
                path ->
                    outside.included.contains(path)
                        ? "\"%s\": {is_include_file: true, include_path: \".\"}".formatted(path)
                        : "\"%1$s\": {file_type: user, copyto: \"%1$s\"}".formatted(path));
    boolean checked = !top.checks().isEmpty();
    return
"""
CAPI=2:
name: "dithergen:ip:%1$s:%2$s"
description: %3$s

filesets:
  rtl:
    file_type: verilogSource-2005
    files:
%4$s
  tb:
    file_type: verilogSource-2005
    files:
      - tb/%1$s_tb.v
  constraints:
    file_type: SDC
    files:
      - %1$s.sdc
%5$s
targets:
  default:
    filesets: [rtl]
    toplevel: "%1$s"
  lint:
    filesets: [rtl]
    toplevel: "%1$s"
    flow: lint
    flow_options:
      tool: verilator
      verilator_options: [-Wall]
  sim:
    filesets: [rtl, tb]
    toplevel: "%1$s_tb"%6$s
    flow: sim
    flow_options:
      tool: icarus
  synth:
    filesets: [rtl, constraints]
    toplevel: "%1$s"
    flow: generic
    flow_options:
      tool: yosys
      arch: ice40
      output_format: json
"""
        .formatted(
            top.name(),
            Version.number(),
            Json.text(new JsonPrimitive(summary.replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", " "))).strip(),
            Stream.concat(companions, rtl.stream())
                .map(file -> "      - " + file)
                .collect(joining("\n")),
            checked
                ? "\nparameters:\n  "
                    + CheckMarks.GUARD
                    + ":\n    datatype: bool\n    paramtype: vlogdefine\n    description: Check the assertions and assumptions\n"
                : "",
            checked ? "\n    parameters: [" + CheckMarks.GUARD + "=true]" : "");
  }

  /** One that depends on the cores of these designs. */
  static String ofProject(String name, List<String> designs) {
    return
"""
CAPI=2:
name: "dithergen:project:%1$s:%2$s"
description: "All the designs of the project %1$s"
filesets:
  designs:
    depend:
%3$s
targets:
  default:
    filesets: [designs]
"""
        .formatted(
            name,
            Version.number(),
            designs.stream()
                .map(design -> "      - \"dithergen:ip:" + design + "\"")
                .collect(joining("\n")));
  }
}
