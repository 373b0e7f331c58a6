package org.dithergen.verify;

import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.dithergen.catalog.Member;
import org.dithergen.sim.Simulator;

/** Hardware, with what it is held to: a block of the catalogue, or a user's own module. */
public sealed interface UnderTest permits DesignUnderTest, ModuleUnderTest {
  Rtl rtl();

  /** What picks it, if it is one of a family. */
  default Optional<Member> member() {
    return Optional.empty();
  }

  /** What reports call it. */
  default String title() {
    return rtl().name() + member().map(member -> " (" + member + ")").orElse("");
  }

  /** The same as the start of a file's name. */
  default String stem() {
    return rtl().name() + member().map(member -> "_" + member.label()).orElse("");
  }

  /** The same promises, of other Verilog that needs no parameters. */
  UnderTest withSources(Map<String, String> files);

  /** Prepares a run of so many operations, or else of the usual number. */
  Verifier verifier(Simulator simulator, long seed, OptionalLong count);
}
