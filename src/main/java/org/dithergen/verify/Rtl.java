package org.dithergen.verify;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dithergen.hdl.Check;
import org.dithergen.hdl.Module;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.Testbench;
import org.dithergen.verilog.CheckMarks;
import org.dithergen.verilog.Reset;
import org.dithergen.verilog.Verilog;

/**
 * Hardware as the tools see it.
 *
 * @param top with sources, it only says what the ports are
 * @param sources Verilog by file name, in place of the top's own
 * @param home where the relative paths in the Verilog start
 * @param sizes the values of the parameters that make a family's top this module
 */
public record Rtl(
    Module top,
    Reset reset,
    Optional<Map<String, String>> sources,
    Path home,
    Map<String, Integer> sizes) {
  /** For a top that is no family's. */
  public Rtl(Module top, Reset reset, Optional<Map<String, String>> sources, Path home) {
    this(top, reset, sources, home, Map.of());
  }

  public String name() {
    return top.name();
  }

  public Map<String, String> verilog() {
    return sources.orElseGet(() -> Verilog.emit(top, reset));
  }

  public Rtl withSources(Map<String, String> files) {
    return new Rtl(top, reset, Optional.of(files), home, sizes);
  }

  public List<Check> checks() {
    return sources.map(files -> CheckMarks.in(files.values())).orElseGet(top::checks);
  }

  public Testbench testbench(Simulator simulator, long seed) {
    Testbench bench = Testbench.of(top).reset(reset).simulator(simulator).seed(seed).home(home);
    sizes.forEach(bench::parameter);
    return sources.map(bench::sources).orElse(bench);
  }
}
