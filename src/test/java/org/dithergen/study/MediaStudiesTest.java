package org.dithergen.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.dithergen.signal.Hearing;
import org.dithergen.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MediaStudiesTest {
  @TempDir private Path folder;

  private static double[] row(String table, String label) {
    String line =
        table.lines().filter(each -> each.startsWith(label + "  ")).findFirst().orElseThrow();
    return Stream.of(line.substring(label.length()).strip().split(" +"))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  @Test
  void theShapersNoiseIsSteadyWhereTheOthersIsNot() {
    String table =
        Run.dithergen("characterize shaper --width 12 --bits 4 --shaping 1 --channels 2 -o", folder)
            .ok();
    double[] shaper = row(table, "shaper");
    assertThat(Arrays.copyOf(shaper, 3)).containsExactly(new double[] {0.5, 0.5, 0}, within(0.015));
    assertThat(shaper[3]).as("its spur").isLessThan(1.5);
    assertThat(shaper[4]).as("twice the noise").isCloseTo(3.0, within(0.15));
    assertThat(Arrays.copyOf(row(table, "stochastic"), 2))
        .containsExactly(new double[] {0, 0.25}, within(0.005));
    assertThat(row(table, "truncation")[3]).isGreaterThan(20);
    assertThat(folder.toFile().list())
        .contains("spectrum-tone.svg", "power-constant.svg", "power-tone.csv");
  }

  @Test
  void aSpectrumWeighsWhiteNoiseAlikeAndFindsATone() {
    Random random = new Random(1);
    double[] white = DoubleStream.generate(random::nextGaussian).limit(1 << 18).toArray();
    assertThat(new Spectrum(white).weighted(48_000, Hearing::itu468Weight))
        .isCloseTo(6.02, within(0.1));
    assertThat(new Spectrum(white).spur()).isLessThan(1.5);
    // A Hann window gathers a tone of the power 0.0044 into a bin that holds 1 + 3.
    Arrays.setAll(white, i -> white[i] + 0.0937 * Math.sin(Math.PI * i / 4));
    assertThat(new Spectrum(white).spur()).isCloseTo(6, within(0.7));
  }

  @Test
  void theRampComesBackInTheMeanOfTheFrames() throws IOException {
    String table = Run.dithergen("characterize frc --bits 6 -o", folder).ok();
    assertThat(Arrays.copyOfRange(row(table, "frc, bayer"), 1, 4)).containsOnly(0);
    assertThat(row(table, "frc, strides")[1]).isBetween(0.02, 0.03);
    assertThat(row(table, "stochastic")[1]).isBetween(0.09, 0.12);
    assertThat(folder.resolve("ramp-mean.png"))
        .hasSameBinaryContentAs(folder.resolve("ramp-input.png"));
    assertThat(
            Files.mismatch(folder.resolve("ramp-frame.png"), folder.resolve("ramp-truncated.png")))
        .isNotNegative();
  }
}
