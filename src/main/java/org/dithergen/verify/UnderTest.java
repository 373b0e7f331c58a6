package org.dithergen.verify;

import java.util.Map;
import java.util.OptionalLong;
import org.dithergen.sim.Simulator;

/** Hardware, with what it is held to: a block of the catalogue, or a user's own module. */
public sealed interface UnderTest permits DesignUnderTest, ModuleUnderTest {
  Rtl rtl();

  /** The same promises, of other Verilog. */
  UnderTest withSources(Map<String, String> files);

  /** Prepares a run of so many operations, or else of the usual number. */
  Verifier verifier(Simulator simulator, long seed, OptionalLong count);
}
