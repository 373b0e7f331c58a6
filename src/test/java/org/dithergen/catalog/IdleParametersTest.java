package org.dithergen.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Run;
import org.dithergen.verilog.Verilog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A parameter gets a note exactly when the logic is the same whatever its value. */
class IdleParametersTest {
  private static final Map<String, String> OTHER_VALUES =
      Map.of(
          "length",
          "8",
          "channels",
          "3",
          "stride",
          "7",
          "stochastic-mode",
          "a",
          "lfsr-bits",
          "127",
          "saturate",
          "true",
          "format",
          "spread");

  private static String logic(Design design) {
    return String.join("", Verilog.emit(design.module(), design.reset()).values())
        .replaceAll("//.*", "")
        .replaceAll("\\s+", " ");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "rounder scheme=nearest-even",
        "rounder scheme=stochastic random-bits=3",
        "rounder scheme=feedback",
        "rounder scheme=dither",
        "rounder bits=16",
        "converter scheme=toward-zero to=e2m1",
        "converter scheme=systematic order=stride",
        "converter scheme=stochastic to=e4m3 entropy=port",
        "mx scheme=stochastic",
        "matmul scheme=nearest",
        "matmul scheme=stochastic",
        "encoder scheme=stochastic",
        "encoder scheme=deterministic"
      })
  void theNoteIsTrueAndNeverMissing(String line) {
    Design design = Designs.of(line + " length=16 name=top");
    for (Parameter<?> parameter : design.block().parameters()) {
      String name = parameter.name();
      if (OTHER_VALUES.containsKey(name)
          && (line.matches(".*(stochastic|feedback|dither|systematic).*")
              || !name.equals("stochastic-mode"))) {
        Design other =
            design
                .block()
                .design(
                    design
                        .settings()
                        .without(Parameters.STRIDE)
                        .with(name, OTHER_VALUES.get(name)));
        assertThat(other.invocation().notesOnIdle(Set.of(name)))
            .as(name)
            .hasSize(logic(other).equals(logic(design)) ? 1 : 0);
      }
    }
  }

  @Test
  void onlyWhatTheUserGaveIsNoted(@TempDir Path folder) {
    Run run = Run.dithergen("generate rounder --scheme nearest-even -N 64 --seed 3 -o", folder);
    run.ok();
    assertThat(run.err().lines())
        .containsExactly(
            "note: -N changes nothing here, since nearest-even rounds each sample by itself",
            "note: --seed changes nothing here, since no random bits are drawn");
  }
}
