package org.dithergen.blocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.stat.StatUtils;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.run.Engine;
import org.dithergen.testing.Designs;
import org.dithergen.testing.RounderRtl;
import org.dithergen.testing.Slow;
import org.dithergen.testing.Spectra;
import org.junit.jupiter.api.Test;

/** The nested order's RTL against the mathematics. */
@Slow
class NestedOrderTest {
  private static final String NESTED = "scheme=systematic order=nested ";

  /** The parts of a step in which the enumerated fractions are counted. */
  private static final int PARTS = 16;

  /** Whether each place rounds up, by the fraction, the draws and the place. */
  private static int[][][] enumerated(int length) {
    int runs = length / 2;
    int draws = PARTS << (length - 1);
    try (RounderRtl rtl = new RounderRtl(NESTED + "width=5 bits=1 entropy=port length=" + length)) {
      int[] results =
          rtl.round(
                  PARTS * draws * length,
                  (beat, lane) -> beat / length / draws,
                  beat -> {
                    // Each of the runs of 2, and then of 4, has its own bit among the draws.
                    int draw = beat / length % draws;
                    int place = beat % length;
                    int pair = draw / PARTS >> (place / 2) & 1;
                    int four = draw / PARTS >> (runs + place / 4) & 1;
                    return draw % PARTS + PARTS * (pair + (length > 4 ? 2 * four : 0));
                  })[0];
      int[][][] ups = new int[PARTS][draws][];
      for (int group = 0; group < PARTS * draws; group++) {
        ups[group / draws][group % draws] =
            Arrays.copyOfRange(results, group * length, (group + 1) * length);
      }
      return ups;
    }
  }

  /** Of the errors at two places, given their fractions in parts. */
  private static double covariance(int[][][] ups, int i, int x, int j, int y) {
    return IntStream.range(0, ups[0].length)
            .map(draw -> ups[x][draw][i] * ups[y][draw][j])
            .average()
            .orElseThrow()
        - (double) x * y / (PARTS * PARTS);
  }

  /** The greatest eigenvalue is what the worst weights make of stochastic rounding's variance. */
  @Test
  void overAllFractionsAndWeightsTheWorstVarianceIsTwiceThatOfStochasticRounding() {
    int[][][] ups = enumerated(4);
    double[][] correlations = new double[4 * PARTS][4 * PARTS];
    for (int a = 4; a < 4 * PARTS; a++) {
      for (int b = 4; b < 4 * PARTS; b++) {
        int x = a / 4;
        int y = b / 4;
        correlations[a][b] =
            covariance(ups, a % 4, x, b % 4, y)
                * PARTS
                * PARTS
                / Math.sqrt(x * (PARTS - x) * y * (PARTS - y));
      }
    }
    RealMatrix all = MatrixUtils.createRealMatrix(correlations);
    double worst = 0;
    for (int pattern = 0; pattern < PARTS * PARTS * PARTS * PARTS; pattern++) {
      int fractions = pattern;
      int[] chosen = IntStream.range(0, 4).map(j -> 4 * (fractions >> (4 * j) & 15) + j).toArray();
      worst =
          Math.max(
              worst, new SingularValueDecomposition(all.getSubMatrix(chosen, chosen)).getNorm());
    }
    assertThat(worst).isCloseTo(2, within(1e-9));
  }

  /** The step from which the manual derives that bound for every N. */
  @Test
  void twoErrorsCovaryByNoMoreThanTheirDistancesFromTheGridThatPartsThem() {
    int[][][] ups = enumerated(8);
    for (int a = 0; a < 8 * PARTS; a++) {
      int x = a / 8;
      int i = a % 8;
      assertThat(covariance(ups, i, x, i, x)).isEqualTo((double) x * (PARTS - x) / (PARTS * PARTS));
      for (int b = 0; b < 8 * PARTS; b++) {
        if (b % 8 != i) {
          int grid = PARTS / Integer.highestOneBit(i ^ b % 8);
          assertThat(Math.abs(covariance(ups, i, x, b % 8, b / 8)))
              .isLessThanOrEqualTo(distance(x, grid) * distance(b / 8, grid));
        }
      }
    }
  }

  private static double distance(int parts, int grid) {
    return (double) Math.min(parts % grid, grid - parts % grid) / PARTS;
  }

  /** The errors of 2000 draw groups of 256, whose signal is made from a uniform number for each. */
  private static double[] errors(RounderRtl rtl, DoubleBinaryOperator signal) {
    double[] starts = new SplittableRandom(1).doubles(2000).toArray();
    long[] x =
        IntStream.range(0, 256 * starts.length)
            .mapToLong(i -> (long) (65_536 * signal.applyAsDouble(starts[i / 256], i % 256)))
            .toArray();
    int[] results = rtl.round(x.length, (beat, lane) -> x[beat])[0];
    return IntStream.range(0, x.length).mapToDouble(i -> results[i] - x[i] / 65_536.0).toArray();
  }

  /** Over runs of this length within a draw group, wherever they start. */
  private static double meanSquare(double[] errors, int run) {
    return IntStream.range(0, errors.length)
        .filter(first -> first % 256 + run <= 256)
        .mapToDouble(first -> Math.pow(StatUtils.sum(errors, first, run), 2))
        .average()
        .orElseThrow();
  }

  /** Stochastic rounding has 43 for a whole group, 2.7 for 16 samples, and 17 for 100. */
  @Test
  void errorsCancelAtEveryTimeScaleAndMakeNoTone() {
    try (RounderRtl rtl = new RounderRtl(NESTED + "width=20 bits=4 length=256")) {
      double[] constant = errors(rtl, (start, j) -> start);
      assertThat(meanSquare(constant, 256)).isCloseTo(0.17, withinPercentage(10));
      assertThat(meanSquare(constant, 16)).isCloseTo(0.48, withinPercentage(10));
      assertThat(meanSquare(constant, 100)).isCloseTo(0.69, withinPercentage(10));
      assertThat(meanSquare(errors(rtl, (start, j) -> start + j / 384), 256))
          .isCloseTo(2.1, withinPercentage(15));
      SplittableRandom noise = new SplittableRandom(2);
      assertThat(meanSquare(errors(rtl, (start, j) -> noise.nextDouble()), 256))
          .isCloseTo(21, withinPercentage(15));
      for (int cycles : new int[] {1, 32, 64, 67, 75, 96, 128}) {
        assertThat(
                meanSquare(
                    errors(
                        rtl,
                        (start, j) ->
                            0.5 + 0.45 * Math.sin(2 * Math.PI * (start + cycles * j / 256))),
                    256))
            .isLessThan(cycles == 1 ? 5 : 38);
      }
      double[] power = Spectra.power(errors(rtl, (start, j) -> 0.37), 256);
      assertThat(StatUtils.max(power) / StatUtils.percentile(power, 50))
          .isLessThan(Math.pow(10, 0.25));
      assertThat(10 * Math.log10(StatUtils.mean(power, 1, 8) / (0.37 * 0.63)))
          .isCloseTo(-12, within(1.5));
    }
  }

  @Test
  void theBlockPermutationSpreadsEveryAlignedRunEvenly() {
    List<Long> indices = new ArrayList<>();
    Engine.BUILTIN.play(
        Designs.of("permutation order=nested length=32"),
        Collections.nCopies(32 * 40, new Operation(1, false)).iterator(),
        outputs -> indices.add(outputs[0]));
    for (int run = 2; run <= 32; run *= 2) {
      int part = 32 / run;
      for (int first = 0; first < indices.size(); first += run) {
        assertThat(indices.subList(first, first + run).stream().map(index -> index / part))
            .doesNotHaveDuplicates();
      }
    }
    assertThat(
            IntStream.range(0, 40).mapToObj(group -> indices.subList(32 * group, 32 * group + 32)))
        .doesNotHaveDuplicates();
  }
}
