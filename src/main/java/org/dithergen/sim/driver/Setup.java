package org.dithergen.sim.driver;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dithergen.hdl.Module;
import org.dithergen.verilog.CheckMarks;
import org.dithergen.verilog.Reset;
import org.dithergen.verilog.Verilog;

/**
 * What a back end needs to start.
 *
 * @param parameters values of 64 bits for some of the top's
 * @param sources Verilog that stands in for the module's own, by file name; the module then only
 *     says what the ports are
 * @param home where the relative paths in the Verilog start
 * @param waveform where to write a VCD of the cycles firstDumped..lastDumped
 * @param coverage where Verilator should write its coverage counts
 * @param cycleTimeout how long the simulator may work on one cycle
 */
public record Setup(
    Module module,
    Map<String, Long> parameters,
    Reset reset,
    long seed,
    Path cache,
    Optional<Map<String, String>> sources,
    Path home,
    Optional<Path> waveform,
    long firstDumped,
    long lastDumped,
    Optional<Path> coverage,
    Duration cycleTimeout) {
  /** What a file has until it sets its own, and again after `resetall. A cycle takes 10 ns. */
  public static final String TIMESCALE = "1ns/1ps";

  public static final String CHECKS_ON = "-D" + CheckMarks.GUARD;

  /** Whether some of the Verilog does not come from the emitter, and so may do anything. */
  public boolean isHandWritten() {
    return sources.isPresent() || module.containsOutsideVerilog();
  }

  public PortCheck portCheck() {
    return sources.isPresent()
        ? PortCheck.ofTop(module, overrides(), reset)
        : PortCheck.ofOutsideVerilog(module, reset);
  }

  boolean dumps(long cycle) {
    return waveform.isPresent() && cycle >= firstDumped && cycle <= lastDumped;
  }

  public Map<String, String> verilog() {
    return sources.orElseGet(() -> Verilog.emit(module, reset));
  }

  /** Writes files into folder/rtl, and returns the relative paths of those to compile. */
  public static List<String> write(Map<String, String> files, Path folder) throws IOException {
    Path rtl = Files.createDirectory(folder.resolve("rtl"));
    List<String> compiled = new ArrayList<>();
    for (Map.Entry<String, String> file : files.entrySet()) {
      Files.writeString(rtl.resolve(file.getKey()), file.getValue());
      if (!Includes.isHeader(file.getKey())) {
        compiled.add("rtl/" + file.getKey());
      }
    }
    return compiled;
  }

  /** A name for the bench's own top module that the design does not use. */
  public String benchName() {
    return module.name() + "__bench";
  }

  /** The design as an instance whose ports are wired to p0, p1... and to clk and rst. */
  public String instance() {
    List<String> pins = new ArrayList<>();
    if (module.isClocked()) {
      pins.add("." + module.clocking().clock() + "(clk)");
    }
    if (module.isResettable()) {
      pins.add("." + reset.port(module) + (reset.isActiveLow() ? "(!rst)" : "(rst)"));
    }
    for (int index = 0; index < module.ports().size(); index++) {
      pins.add("." + module.ports().get(index).name() + "(p" + index + ")");
    }

    return "  "
        + module.name()
        + overrides()
        + " dut (\n    "
        + String.join(",\n    ", pins)
        + ");\n";
  }

  private String overrides() {
    return parameters.isEmpty()
        ? ""
        : parameters.entrySet().stream()
            .map(each -> "." + each.getKey() + "(64'h" + Long.toHexString(each.getValue()) + ")")
            .collect(joining(", ", " #(", ")"));
  }
}
