package org.dithergen.verify;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.sim.Simulator;

/**
 * What is simulated: a design, or files that claim to be it.
 *
 * @param sources Verilog by file name, in place of the design's own
 * @param latency what the files' manifest states, as are the interval and the bounds
 */
public record DesignUnderTest(
    Design design, Optional<Map<String, String>> sources, int latency, int interval, Bounds bounds)
    implements UnderTest {
  public static DesignUnderTest of(Design design) {
    return new DesignUnderTest(
        design,
        Optional.empty(),
        design.blueprint().latency(),
        design.blueprint().interval(),
        design.bounds().orElse(Bounds.EXACT));
  }

  @Override
  public DesignUnderTest withSources(Map<String, String> files) {
    return new DesignUnderTest(design, Optional.of(files), latency, interval, bounds);
  }

  /** The design's own Verilog, held to the same statements. */
  public DesignUnderTest withOwnVerilog() {
    return new DesignUnderTest(design, Optional.empty(), latency, interval, bounds);
  }

  @Override
  public Rtl rtl() {
    return new Rtl(design.module(), design.reset(), sources, Path.of(""));
  }

  @Override
  public Verification verifier(Simulator simulator, long seed, OptionalLong count) {
    return new Verification(this, simulator, seed, count);
  }
}
