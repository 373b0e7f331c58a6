package org.dithergen.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SignalStudyTest {
  @TempDir private Path folder;

  private Run characterize(Object... options) {
    return Run.dithergen(
        ArrayUtils.addAll(
            new Object[] {"characterize rounder --width 18 --bits 4 -o", folder.resolve("report")},
            options));
  }

  /** A cell's first number. */
  private static double cell(String table, String scheme, int column) {
    String row =
        table.lines().filter(line -> line.startsWith(scheme + "  ")).findFirst().orElseThrow();
    return Double.parseDouble(StringUtils.substringBefore(row.split(" {2,}", -1)[column], " "));
  }

  @Test
  void theFiguresAreThoseOfTheory() {
    String table = characterize("-N 64 --signal constant,noise,alternating --operands 2000").ok();
    assertThat(table.lines().filter(line -> line.matches(".*\\d.*  .*"))).hasSize(11);
    assertThat(cell(table, "systematic, nested", 4)).isCloseTo(32, withinPercentage(10));
    assertThat(cell(table, "nearest", 1)).isCloseTo(64 * 64 / 12.0, withinPercentage(10));
    assertThat(cell(table, "stochastic", 1)).isCloseTo(64 / 6.0, withinPercentage(10));
    assertThat(cell(table, "systematic, shuffled", 1)).isCloseTo(1 / 6.0, withinPercentage(10));
    assertThat(cell(table, "systematic", 2)).as("the spur").isGreaterThan(20);
    assertThat(cell(table, "systematic, shuffled", 2)).isLessThan(1);
    assertThat(cell(table, "systematic", 3)).isCloseTo(64 / 12.0, withinPercentage(10));
    assertThat(cell(table, "feedback", 3)).isCloseTo(1 / 6.0, withinPercentage(10));
    assertThat(cell(table, "feedback", 4)).isCloseTo(32 * 32, withinPercentage(1));
  }

  @Test
  void stochasticRoundingHasAFlatSpectrumAtItsVariance() throws IOException {
    characterize("-N 48 --signal noise --scheme stochastic").ok();
    assertThat(
            Files.readAllLines(folder.resolve("report/spectrum-noise.csv")).stream()
                .skip(1)
                .map(line -> Double.parseDouble(line.split(",", -1)[2])))
        .hasSize(33)
        .allMatch(power -> Math.abs(6 * power - 1) < 0.2);
    assertThat(folder.resolve("report/index.html"))
        .content()
        .contains("spectrum-noise.svg", "sums-noise.svg");
  }

  @Test
  void theSweepFindsTheToneThatTheDatasheetWarnsOf() {
    String table =
        characterize("-N 64 --stride 11 --signal tones --scheme stochastic,systematic --trials 30")
            .ok();
    assertThat(table).containsPattern("systematic .* at 11/64");
    assertThat(cell(table, "systematic", 1) / cell(table, "stochastic", 1)).isBetween(3.3, 4.7);
    assertThat(Designs.of("rounder scheme=systematic length=64 stride=11").notes())
        .contains("tone at 11/64", "N/16 = 4 times");
    assertThat(Designs.of("rounder scheme=systematic order=shuffled").notes())
        .doesNotContain("Hazard", "Speed");
    assertThat(Designs.of("rounder bits=4").notes()).contains("Speed", "--scheme systematic");
  }

  @Test
  void aUsersFileIsCutIntoBlocks() throws IOException {
    Path file = Files.writeString(folder.resolve("x.csv"), "t,x\n" + "0,2.25\n".repeat(10));
    Run run = characterize("-N 4 --input", file);
    assertThat(cell(run.ok(), "nearest", 1)).isEqualTo(1);
    assertThat(cell(run.ok(), "feedback", 1)).isZero();
    assertThat(run.err()).contains("last 2 samples");
    characterize("-N 16 --input", file).refused("10 samples", "smaller -N");
  }

  @Test
  void anOptionGoesToTheSchemesThatHaveIt() {
    assertThat(characterize("-N 8 --signal ramp --order shuffled --random-bits 3").ok())
        .contains("nearest ", "dither, shuffled")
        .doesNotContain("dither  ");
    assertThat(characterize("-N 8,16 --order shuffled --operands 20 --trials 2").ok())
        .contains("nearest ", "systematic, shuffled");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "--signal tone # did you mean 'tones'",
        "--signal my.csv # --input my.csv",
        "--signal ramp -N 8..64 # a single -N",
        "--signal ramp -N 1 # 2..65536",
        "--signal ramp --lanes 2 # drop --lanes",
        "--signal ramp --synth # drop them",
        "--signal ramp --scheme feedback --order shuffled # no indices",
        "--order shuffled --target-rmse 0.1 # drop --order",
        "--channels 2 # drop --channels"
      })
  void badRequestsAreRefused(String options, String mend) {
    characterize(options).refused(mend);
  }

  @Test
  void aThinnedSpectrumStartsWithTheSumsOwnFigure() throws IOException {
    String table =
        characterize(
                "--signal noise -N 4096 --operands 20 --scheme systematic --order nested --seed 2")
            .ok();
    String[] first =
        Files.readAllLines(folder.resolve("report/spectrum-noise.csv")).get(1).split(",", -1);
    assertThat(4096 * Double.parseDouble(first[3]))
        .isCloseTo(cell(table, "systematic, nested", 1), withinPercentage(1));
  }
}
