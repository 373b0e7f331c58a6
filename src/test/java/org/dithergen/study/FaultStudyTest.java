package org.dithergen.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.dithergen.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FaultStudyTest {
  private static final String MULTIPLIER =
      "characterize multiplier --faults --scheme systematic --width 6 -N 64";

  @TempDir private Path folder;

  private String study(String options) {
    return Run.dithergen(options, "-o", folder).ok();
  }

  @Test
  void aFlippedPulseCostsOneNthAndAFlippedBitOfAnEncoderFarMore() {
    String text = study(MULTIPLIER + " --operands 400 --flip-rates 1e-3");
    assertThat(Run.figure(text, "a pulse +\\S+ +(\\S+)")).isCloseTo(1 / 64.0, within(0.0005));
    assertThat(Run.figure(text, "y_encoder.step +\\S+ +(\\S+)")).isBetween(0.2, 0.52);
    assertThat(Run.figure(text, "y_encoder.phase +\\S+ +(\\S+)"))
        .isCloseTo(1 / 64.0, within(0.0005));
    assertThat(text).containsPattern("binary-multiplier +registers +0 +0 +0 +0 +0%");
    assertThat(folder.resolve("faults.csv"))
        .content()
        .contains("binary-multiplier, registers", "systematic, pulses");
  }

  /** At a rate of one half, the last wire is a fair coin, whatever the operands. */
  @Test
  void flipsComeAtTheirRate() {
    String text = study(MULTIPLIER + " --flip-in pulses --operands 400 --flip-rates 0.01,0.5");
    int wires = 3;
    int cycles = 67;
    assertThat(Run.figure(text, "pulses +0.01 +(\\S+)"))
        .isCloseTo(0.01 * wires * cycles, within(0.25));
    double meanSquare = 0.25 - 0.25 + 1.0 / 9 + 0.25 / 64;
    assertThat(Run.figure(text, "pulses +0.5 +\\S+ +(\\S+)"))
        .isCloseTo(Math.sqrt(meanSquare), within(0.04));
    assertThat(text).doesNotContain("registers");
  }

  @ParameterizedTest
  @CsvSource({
    "fir --taps 4 --width 6,binary-fir",
    "conv --kernel 2 --cols 3 --out-channels 2 --width 4,binary-conv",
    "outer --rows 1 --cols 2 --depth 2 --width 4,binary-outer",
    "averager --width 4,no binary baseline",
    "encoder --width 4,no binary baseline",
    "circuit --expr a*b --width 4,no binary baseline"
  })
  void otherBlocksHavePulseWiresAndTheirBaselines(String block, String baseline) {
    String text = study("characterize " + block + " --faults -N 8 --operands 60 --flip-rates 1e-2");
    assertThat(text).contains(baseline);
    assertThat(Run.figure(text, "systematic +a pulse +\\S+ +(\\S+)")).isBetween(0.12, 0.26);
  }

  @ParameterizedTest
  @CsvSource({
    "rounder --faults,for the pulse blocks",
    "multiplier --flip-rates 0.1,only with --faults",
    "multiplier --faults --flip-rates 0.6,up to 0.5",
    "multiplier --faults --interface axis,the block alone",
    "multiplier --faults --synth,drop --synth"
  })
  void whatDoesNotApplyIsRefused(String options, String message) {
    Run.dithergen("characterize", options, "-o", folder).refused(message);
  }
}
