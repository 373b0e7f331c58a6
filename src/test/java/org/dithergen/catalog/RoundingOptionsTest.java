package org.dithergen.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.OptionalLong;
import org.dithergen.sim.Simulator;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Run;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verify.Verification;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RoundingOptionsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "rounder --order shuffled -N 100 # -N 64 or -N 128",
        "matmul --order shuffled -N 784 # -N 512 or -N 1024",
        "rounder --order shuffled --scheme feedback # choose --scheme systematic or dither",
        "rounder --order shuffled --stride 3 # drop one of them",
        "rounder --order bit-reversal # choose from stride, shuffled",
        "permutation --order shuffled # choose from identity",
        "rounder --order nested -N 100 # --order nested needs N to be a power of two",
        "permutation --order nested -N 6 # -N 4 or -N 8",
        "converter --order nested --scheme stochastic # drop --order nested",
        "permutation --reseed # choose --order nested",
        "rounder --scheme nearest-even --random-bits 8 # drop --random-bits",
        "matmul --scheme nearest --stochastic-mode a # drop --stochastic-mode",
        "rounder --random-bits 0 # 1..32",
        "rounder --random-bits 33 # 1..32",
        "rounder --channels 16777217 # 1..16777216",
        "rounder --lanes 257 # 1..256",
        "rounder --channels 2 --entropy port # drop --entropy port",
        "rounder --scheme feedback --channels 16777216 --lanes 2 # --scheme systematic",
        "matmul --channels 2 # does not apply",
        "multiplier --scheme feedback # choose from"
      })
  void aBadCombinationNamesItsMend(String block, String mend, @TempDir Path folder) {
    Run.dithergen("generate", block, "-o", folder).refused(mend);
  }

  @Test
  void anOptionAtItsDefaultChangesNeitherNameNorSeed() {
    Design plain = Designs.of("rounder seed=auto");
    Design spelt =
        Designs.of(
            "rounder seed=auto order=stride random-bits=8 stochastic-mode=c channels=1 lanes=1 interface=native user-bits=0");
    assertThat(spelt.settings()).isEqualTo(plain.settings());
    assertThat(Designs.of("rounder seed=auto channels=2").seed()).isNotEqualTo(plain.seed());
  }

  @Test
  void verifySaysWhenItsRunEndsWithinABlock() {
    String command =
        "verify rounder --scheme feedback -N 8 --channels 10 --simulator builtin --count ";
    assertThat(Run.dithergen(command + 99).ok()).containsPattern("not checked .* --count 100");
    assertThat(Run.dithergen(command + 100).ok()).doesNotContain("not checked");
    DesignUnderTest many = DesignUnderTest.of(Designs.of("rounder channels=1000"));
    assertThat(new Verification(many, Simulator.VERILATOR, 1, OptionalLong.empty()).count())
        .isEqualTo(258_000);
  }
}
