package org.dithergen.verify;

import java.util.Map;
import java.util.Optional;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.Testbench;
import org.dithergen.verilog.Verilog;

/**
 * What is simulated: a design, or files that claim to be it.
 *
 * @param sources Verilog by file name, in place of the design's own
 * @param latency what the files' manifest states, as are the interval and the bounds
 */
public record DesignUnderTest(
    Design design,
    Optional<Map<String, String>> sources,
    int latency,
    int interval,
    Bounds bounds) {
  public static DesignUnderTest of(Design design) {
    return new DesignUnderTest(
        design,
        Optional.empty(),
        design.blueprint().latency(),
        design.blueprint().interval(),
        design.bounds().orElse(Bounds.EXACT));
  }

  public DesignUnderTest withSources(Map<String, String> files) {
    return new DesignUnderTest(design, Optional.of(files), latency, interval, bounds);
  }

  public Map<String, String> verilog() {
    return sources.orElseGet(() -> Verilog.emit(design.module(), design.reset()));
  }

  public Testbench testbench(Simulator simulator, long seed) {
    Testbench bench =
        Testbench.of(design.module()).reset(design.reset()).simulator(simulator).seed(seed);
    return sources.map(bench::sources).orElse(bench);
  }
}
