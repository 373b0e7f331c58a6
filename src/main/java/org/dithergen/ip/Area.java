package org.dithergen.ip;

import java.util.Collections;
import java.util.Map;
import java.util.OptionalDouble;
import org.dithergen.synth.SynthesisReport;

/** What synthesis made of a design. Its text is the table that {@code dithergen synth} prints. */
public final class Area {
  private final SynthesisReport report;

  Area(SynthesisReport report) {
    this.report = report;
  }

  /** Returns how many cells there are of each type, such as SB_LUT4. */
  public Map<String, Integer> cells() {
    return Collections.unmodifiableMap(report.cells());
  }

  /**
   * Returns the logic cells on iCE40, LUTs plus flip-flops on other FPGAs, or a cell library's
   * area.
   */
  public double size() {
    return report.size();
  }

  /**
   * Returns the Fmax in MHz between registers on all ports, if the design was timed: on iCE40 or in
   * a cell library.
   */
  public OptionalDouble megahertz() {
    return report.megahertz();
  }

  @Override
  public String toString() {
    return report.table();
  }
}
