package org.dithergen.run;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.dithergen.spec.Rounding;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Products of signed data, beside the usual zero-point quantiser as it is written in floating
 * point.
 */
class ZeroPointTest {
  @TempDir private Path folder;

  private Run run(String options, double[][] left, double[][] right) throws IOException {
    return Run.dithergen(
        "run matmul", options, "--left", file("a.csv", left), "--right", file("b.csv", right));
  }

  private Path file(String name, double[][] matrix) throws IOException {
    return Files.writeString(
        folder.resolve(name),
        Arrays.stream(matrix)
            .map(
                row -> Arrays.stream(row).mapToObj(String::valueOf).collect(joining(",", "", "\n")))
            .collect(joining()));
  }

  private static double[][] product(Run run) {
    return run.ok()
        .lines()
        .map(line -> Arrays.stream(line.split(",", -1)).mapToDouble(Double::parseDouble).toArray())
        .toArray(double[][]::new);
  }

  private static double[][] gaussian(int seed, double mean, double spread) {
    Random random = new Random(seed);
    return Stream.generate(
            () ->
                DoubleStream.generate(() -> mean + spread * random.nextGaussian())
                    .limit(64)
                    .toArray())
        .limit(64)
        .toArray(double[][]::new);
  }

  private static double[][] quantised(double[][] matrix, double low, double high) {
    double scale = (high - low) / 15;
    double zero = Math.rint(-low / scale);
    return Arrays.stream(matrix)
        .map(
            row ->
                Arrays.stream(row)
                    .map(
                        x ->
                            (Math.max(0, Math.min(15, Math.rint(x / scale) + zero)) - zero) * scale)
                    .toArray())
        .toArray(double[][]::new);
  }

  private static double[][] quantised(double[][] matrix) {
    DoubleSummaryStatistics all =
        Arrays.stream(matrix).flatMapToDouble(Arrays::stream).summaryStatistics();
    return quantised(matrix, all.getMin(), all.getMax());
  }

  @ParameterizedTest
  @EnumSource(value = Rounding.class, names = "TOWARD_ZERO", mode = EnumSource.Mode.EXCLUDE)
  void zeroTimesAnythingIsZero(Rounding scheme) throws IOException {
    double[][] mixed = {{0, 0}, {3, -2}};
    double[][] other = {{1.3, -2.4}, {0.4, -1.6}};
    for (String range : List.of("-8,7", "-3,3", "auto")) {
      String options = "--simulator builtin --bits 4 --scheme " + scheme + " --range=" + range;
      assertThat(run(options, mixed, other).ok()).startsWith("0,0\n");
      assertThat(run(options, other, new double[][] {{0, 3}, {0, -2}}).ok().lines())
          .allMatch(line -> line.startsWith("0,"));
    }
  }

  /** With two fraction bits, rounding twice would move one element in eight. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "nearest",
        "nearest-even",
        "nearest --width 6",
        "nearest --width 5",
        "nearest --width 4"
      })
  void toNearestItIsTheUsualQuantiser(String scheme) throws IOException {
    double[][] left = gaussian(1, 0, 1);
    double[][] right = gaussian(2, 0.1, 0.2);
    String options = "--simulator model --bits 4 --scheme " + scheme;
    assertProduct(run(options + " --range auto", left, right), quantised(left), quantised(right));
    Run fixed = run(options + " --range=-4.4,5", left, right);
    assertProduct(fixed, quantised(left, -4.4, 5), quantised(right, -4.4, 5));
    assertThat(fixed.err())
        .contains(
            "nudged to -4.38667,5.01333", "level 7", "clipped", "--left-zero 7 --right-zero 7");
  }

  private static void assertProduct(Run run, double[][] left, double[][] right) {
    double[][] product = product(run);
    for (int row = 0; row < left.length; row++) {
      assertThat(product[row]).containsExactly(RealProduct.exact(left[row], right), within(1e-9));
    }
  }

  /** Moving the levels, as to nearest, would clip 0.95 to 2/3. */
  @Test
  void aNudgeDoesNotBiasARandomScheme() throws IOException {
    double[][] left = new double[4000][];
    Arrays.fill(left, new double[] {0.95, -0.95});
    Run run =
        run(
            "--simulator model --bits 2 --scheme stochastic --range=-1,1",
            left,
            new double[][] {{0.95}, {-0.5}});
    double[] sums = Arrays.stream(product(run)).mapToDouble(row -> row[0]).toArray();
    assertThat(StatUtils.mean(sums)).isCloseTo(0.95 * 1.45, within(Designs.tolerance(sums)));
    assertThat(run.err()).contains("nudged to -2,1").doesNotContain("clipped");
  }

  @Test
  void aMatrixOfZerosHasARangeToo() throws IOException {
    assertThat(
            run(
                    "--simulator model --range auto",
                    new double[][] {{0, 0}},
                    new double[][] {{-1}, {-3}})
                .ok())
        .isEqualTo("0\n");
  }

  @Test
  void zeroPointsThatAreGivenSetTheRange() throws IOException {
    double[][] left = {{-1.0 / 3}};
    assertThat(
            product(run("--simulator builtin --bits 2 --left-zero 1", left, new double[][] {{1}}))[
                0])
        .containsExactly(left[0], within(1e-12));
    run("--bits 2 --left-zero 1 --range auto", left, left).refused("drop it");
    run("--bits 2 --left-zero 1 --signed", left, left).refused("no zero point");
    run("--bits 2 --left-zero 4", left, left).refused("0..3");
  }
}
