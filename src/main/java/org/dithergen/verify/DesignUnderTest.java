package org.dithergen.verify;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.Member;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.sim.Simulator;

/**
 * What is simulated: a design, or files that claim to be it.
 *
 * @param sources Verilog by file name, in place of the design's own
 * @param member present if those have a family's top
 * @param latency what the files' manifest states, as are the interval and the bounds
 */
public record DesignUnderTest(
    Design design,
    Optional<Map<String, String>> sources,
    Optional<Member> member,
    int latency,
    int interval,
    Bounds bounds)
    implements UnderTest {
  /** For a design that stands alone. */
  public DesignUnderTest(
      Design design,
      Optional<Map<String, String>> sources,
      int latency,
      int interval,
      Bounds bounds) {
    this(design, sources, Optional.empty(), latency, interval, bounds);
  }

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

  /** That of most operations, by which runs and stalls are sized. */
  public int usualLatency() {
    return Math.max(1, latency - design.behaviour().usuallySpared().latency());
  }

  public int usualInterval() {
    return Math.max(1, interval - design.behaviour().usuallySpared().interval());
  }

  /** The same promises, of one member of the family in these files. */
  public DesignUnderTest within(Map<String, String> files, Member picked) {
    return new DesignUnderTest(
        design, Optional.of(files), Optional.of(picked), latency, interval, bounds);
  }

  /** The design's own Verilog, held to the same statements. */
  public DesignUnderTest withOwnVerilog() {
    return new DesignUnderTest(design, Optional.empty(), latency, interval, bounds);
  }

  @Override
  public Rtl rtl() {
    return new Rtl(
        design.module(),
        design.reset(),
        sources,
        Path.of(""),
        member.map(Member::parameters).orElse(Map.of()));
  }

  @Override
  public Verification verifier(Simulator simulator, long seed, OptionalLong count) {
    return new Verification(this, simulator, seed, count);
  }
}
