package org.dithergen.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.dithergen.spec.SpecException;
import org.dithergen.support.Words;
import org.dithergen.synth.Synthesis;
import org.dithergen.synth.Target;
import org.dithergen.text.Spelling;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The technology to synthesize for. */
final class TargetOptions {
  @Option(
      names = "--target",
      paramLabel = "TARGET",
      description = "ice40 (default), xilinx, ecp5 or asic.")
  private @Nullable Target target;

  @Option(names = "--liberty", paramLabel = "FILE", description = "The cell library for asic.")
  private @Nullable Path liberty;

  /** The flow, if the flag that asks for one is set; these options make no sense without it. */
  Optional<Synthesis> synthesis(boolean wanted, String flag) {
    if (!wanted && (target != null || liberty != null)) {
      throw new SpecException("--target and --liberty apply only with " + flag + "; add it");
    }
    return wanted ? Optional.of(synthesis()) : Optional.empty();
  }

  Synthesis synthesis() {
    return new Synthesis(
        target != null ? target : liberty != null ? Target.ASIC : Target.ICE40,
        Optional.ofNullable(liberty));
  }

  String arguments() {
    return (target == null ? "" : " --target " + Words.of(target))
        + (liberty == null ? "" : " --liberty " + Spelling.shellWord(liberty.toString()));
  }
}
