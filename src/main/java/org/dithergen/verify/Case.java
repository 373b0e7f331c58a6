package org.dithergen.verify;

import java.util.OptionalLong;
import org.dithergen.catalog.Block;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.sim.Simulator;
import org.dithergen.text.Spelling;

/** One verification of a suite. */
public record Case(
    Block block, Settings settings, Simulator simulator, long seed, OptionalLong count) {
  /** The arguments of the verify command that runs this case. */
  public String arguments() {
    return block.design(settings).arguments() + options(simulator, seed, count);
  }

  /** The options of the verify command that differ from their defaults. */
  public static String options(Simulator simulator, long seed, OptionalLong count) {
    return (count.isPresent() ? " --count " + count.getAsLong() : "")
        + (seed == 1 ? "" : " --stimulus-seed=" + seed)
        + (simulator == Simulator.VERILATOR ? "" : " --simulator " + Spelling.of(simulator));
  }
}
