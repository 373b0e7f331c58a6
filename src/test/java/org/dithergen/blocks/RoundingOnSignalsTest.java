package org.dithergen.blocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.dithergen.rounding.Strides;
import org.dithergen.spec.StochasticMode;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Nightly;
import org.dithergen.testing.RounderRtl;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The rounder's RTL against the mathematics, on signals that are chosen to hurt. */
@Slow
class RoundingOnSignalsTest {
  private static final int N = 64;
  private static final int ONE = 256;
  private static final String SIZES = " width=12 bits=4 signed=true length=" + N;

  private static long[] block(IntToDoubleFunction signal) {
    return IntStream.range(0, N)
        .mapToLong(j -> Math.round(ONE * signal.applyAsDouble(j)))
        .toArray();
  }

  private static long[] tone(int frequency) {
    return block(j -> -2.5 + 0.45 * Math.cos(2 * Math.PI * frequency * j / N + 0.3));
  }

  /** The mean square of a block's weighted error. */
  private static double meanSquare(
      RounderRtl rtl, long[] x, IntToDoubleFunction weight, int blocks) {
    int[] results = rtl.round(N * blocks, (beat, lane) -> x[beat % N])[0];
    return IntStream.range(0, blocks)
        .mapToDouble(
            b ->
                IntStream.range(0, N)
                    .mapToDouble(
                        j -> weight.applyAsDouble(j) * (results[b * N + j] - (double) x[j] / ONE))
                    .sum())
        .map(sum -> sum * sum)
        .average()
        .orElseThrow();
  }

  /** What stochastic rounding's variance is for weights of size 1. */
  private static double stochastic(long[] x) {
    return Arrays.stream(x)
        .mapToDouble(code -> (double) Math.floorMod(code, ONE) / ONE)
        .map(f -> f * (1 - f))
        .sum();
  }

  @ParameterizedTest
  @ValueSource(strings = {"systematic", "dither"})
  void noToneRampOrAlternatingSumHurtsAShuffledOrder(String scheme) {
    try (RounderRtl rtl = new RounderRtl("order=shuffled scheme=" + scheme + SIZES)) {
      Stream.concat(
              IntStream.rangeClosed(0, N / 2).mapToObj(RoundingOnSignalsTest::tone),
              Stream.of(block(j -> j / 9.0 - 4)))
          .forEach(
              x -> assertThat(meanSquare(rtl, x, j -> 1, 600)).isLessThan(1.2 * stochastic(x)));
      long[] half = block(j -> 0.5);
      assertThat(meanSquare(rtl, half, j -> 1 - 2 * (j % 2), 40_000))
          .isBetween(0.8 * stochastic(half), 1.2 * stochastic(half));
    }
  }

  @Test
  void aToneAtTheStrideHurtsAStrideOrder() {
    try (RounderRtl rtl = new RounderRtl("scheme=systematic" + SIZES)) {
      long[] x = tone(Strides.of(N).left());
      assertThat(meanSquare(rtl, x, j -> 1, 2000) / stochastic(x)).isBetween(3.5, 4.5);
    }
  }

  /** A sum that is one of two neighbouring integers has a variance of at most a quarter. */
  @ParameterizedTest
  @ValueSource(strings = {"systematic order=shuffled", "feedback"})
  void everyConstantSumsToWithinOneStep(String scheme) {
    int each = 16 * N;
    try (RounderRtl rtl = new RounderRtl("scheme=" + scheme + SIZES)) {
      int[] results = rtl.round(ONE * each, (beat, lane) -> beat / each - ONE)[0];
      for (int first = 0; first < results.length; first += N) {
        double exact = N * (first / each - ONE) / (double) ONE;
        assertThat(Math.abs(Arrays.stream(results, first, first + N).sum() - exact)).isLessThan(1);
      }
    }
  }

  /**
   * Runs every random word, so the covariance is exact; its largest eigenvalue is the worst
   * weighting.
   */
  @Test
  void noWeightingHurtsAShuffledOrder() {
    int words = 1 << 17;
    long[] x = new SplittableRandom(1).longs(N, 1, N).toArray();
    // Equal fractions are where a factor that is too likely shows most.
    Arrays.fill(x, 0, 3 * N / 4, N / 2);
    double[] ups = new double[N];
    double[][] both = new double[N][N];
    try (RounderRtl rtl =
        new RounderRtl(
            "scheme=systematic order=shuffled width=7 bits=1 entropy=port length=" + N)) {
      int[] results =
          rtl.round(
                  words * N,
                  (beat, lane) -> x[beat % N],
                  beat -> beat % N == 0 ? beat / N : beat % words)[0];
      for (int first = 0; first < results.length; first += N) {
        for (int i = 0; i < N; i++) {
          ups[i] += results[first + i];
          for (int j = 0; results[first + i] == 1 && j < N; j++) {
            both[i][j] += results[first + j];
          }
        }
      }
    }
    double[][] relative = new double[N][N];
    for (int i = 0; i < N; i++) {
      double f = (double) x[i] / N;
      assertThat(ups[i] / words).as("the mean at place %d", i).isEqualTo(f);
      for (int j = 0; j < N; j++) {
        double g = (double) x[j] / N;
        relative[i][j] = (both[i][j] / words - f * g) / Math.sqrt(f * (1 - f) * g * (1 - g));
      }
    }
    double[] eigenvalues =
        new EigenDecomposition(MatrixUtils.createRealMatrix(relative)).getRealEigenvalues();
    assertThat(StatUtils.max(eigenvalues)).isBetween(1.0, 1.05);
  }

  /** Saturated samples lose their own error, and must wind nothing up for the others. */
  @Test
  void withFeedbackAnyRunSumsToWithinOneStep() {
    long[] x = new SplittableRandom(1).longs(500 * N, -8 * ONE, 8 * ONE).toArray();
    try (RounderRtl rtl = new RounderRtl("scheme=feedback" + SIZES)) {
      int[] results = rtl.round(x.length, (beat, lane) -> x[beat])[0];
      for (int start = 0; start < x.length; start++) {
        long error = 0;
        long worst = 0;
        for (int j = start; j / N == start / N && x[j] <= 7 * ONE; j++) {
          error += (long) ONE * results[j] - x[j];
          worst = Math.max(worst, Math.abs(error));
        }
        assertThat(worst).isLessThan(ONE);
        assertThat(x[start] <= 7 * ONE || results[start] == 7).as("it saturates").isTrue();
      }
    }
  }

  @Test
  void withFeedbackEverySampleOfAnySignalIsUnbiased() {
    long[] x = new SplittableRandom(1).longs(N, -8 * ONE, 7 * ONE).toArray();
    try (RounderRtl rtl = new RounderRtl("scheme=feedback entropy=port" + SIZES)) {
      int[] results =
          rtl.round(ONE * N, (beat, lane) -> x[beat % N], beat -> beat % N == 0 ? beat / N : 0)[0];
      long[] sums = new long[N];
      IntStream.range(0, results.length).forEach(beat -> sums[beat % N] += results[beat]);
      assertThat(sums).isEqualTo(x);
    }
  }

  @Test
  void nearestEvenIsRintAndSaturates() {
    try (RounderRtl rtl = new RounderRtl("scheme=nearest-even" + SIZES)) {
      assertThat(rtl.round(16 * ONE, (beat, lane) -> beat - 8 * ONE)[0])
          .isEqualTo(
              IntStream.range(-8 * ONE, 8 * ONE)
                  .map(code -> (int) Math.min(7, Math.rint((double) code / ONE)))
                  .toArray());
    }
  }

  @Test
  void towardZeroIsACastToAnInteger() {
    try (RounderRtl rtl = new RounderRtl("scheme=toward-zero" + SIZES)) {
      assertThat(rtl.round(16 * ONE, (beat, lane) -> beat - 8 * ONE)[0])
          .isEqualTo(IntStream.range(-8 * ONE, 8 * ONE).map(code -> code / ONE).toArray());
    }
    Run.dithergen("generate matmul --scheme toward-zero --signed").refused("never negative");
  }

  /** The rules as IEEE P3109 words them, for every fraction and every r, with R = 3. */
  @ParameterizedTest
  @EnumSource(StochasticMode.class)
  void eachModeKeepsItsRuleAndItsStatedBias(StochasticMode mode) {
    String parameters =
        "scheme=stochastic entropy=port random-bits=3 stochastic-mode=" + mode + SIZES;
    try (RounderRtl rtl = new RounderRtl(parameters)) {
      int[] results = rtl.round(8 * ONE, (beat, lane) -> beat / 8, beat -> beat % 8)[0];
      double worst = 0;
      for (int code = 0; code < ONE; code++) {
        double f = (double) code / ONE;
        for (int r = 0; r < 8; r++) {
          boolean up =
              switch (mode) {
                case A -> Math.floor(f * 8) + r >= 8;
                case B -> Math.floor(f * 16) + 2 * r + 1 >= 16;
                case C -> Math.rint(f * 8) + r >= 8;
              };
          assertThat(results[8 * code + r]).as("f = %s, r = %d", f, r).isEqualTo(up ? 1 : 0);
        }
        worst =
            Math.max(
                worst, Math.abs(Arrays.stream(results, 8 * code, 8 * code + 8).sum() / 8.0 - f));
      }
      assertThat(Designs.of("rounder " + parameters).bounds().orElseThrow().bias())
          .isEqualTo(worst);
    }
  }

  /**
   * Four channels of four lanes all get the same samples, so only their random bits can part them.
   */
  @ParameterizedTest
  @ValueSource(strings = {"systematic", "feedback"})
  void signalsWithEqualSamplesHaveUncorrelatedErrors(String scheme) {
    int samples = 16 * 12_000;
    try (RounderRtl rtl =
        new RounderRtl("width=12 bits=4 length=16 channels=4 lanes=4 scheme=" + scheme)) {
      int[][] results = rtl.round(4 * samples, (beat, lane) -> 3 * ONE + 131);
      double[][] signals = new double[16][samples];
      for (int signal = 0; signal < signals.length; signal++) {
        int own = signal;
        Arrays.setAll(signals[signal], j -> results[own % 4][4 * j + own / 4]);
        assertThat(StatUtils.mean(signals[signal])).isCloseTo(3 + 131.0 / ONE, within(0.005));
        for (int other = 0; other < signal; other++) {
          assertThat(new PearsonsCorrelation().correlation(signals[signal], signals[other]))
              .isBetween(-0.03, 0.03);
        }
      }
    }
  }

  @Nightly
  @ParameterizedTest
  @ValueSource(
      strings = {"stochastic", "dither", "systematic order=shuffled", "systematic order=nested"})
  void soHaveThoseOfTheOtherSchemes(String scheme) {
    signalsWithEqualSamplesHaveUncorrelatedErrors(scheme);
  }

  /** There are more channels than a 17-bit generator has states, and each has its own constant. */
  @ParameterizedTest
  @ValueSource(strings = {"systematic", "systematic order=shuffled", "feedback"})
  void eachOfManyChannelsHasItsOwnBlocks(String scheme) {
    int channels = 200_003;
    int length = 4;
    try (RounderRtl rtl =
        new RounderRtl("width=12 bits=4 length=4 channels=" + channels + " scheme=" + scheme)) {
      int[] results = rtl.round(2 * length * channels, (beat, lane) -> beat % channels % 1000)[0];
      int repeated = 0;
      for (int channel = 0; channel < channels; channel++) {
        int[] sums = new int[2];
        for (int pass = 0; pass < 2 * length; pass++) {
          sums[pass / length] += results[pass * channels + channel];
        }
        double exact = (double) length * (channel % 1000) / ONE;
        assertThat(Math.max(Math.abs(sums[0] - exact), Math.abs(sums[1] - exact))).isLessThan(1);
        repeated += sums[0] == sums[1] ? 1 : 0;
      }
      assertThat((double) repeated / channels)
          .as("two blocks draw apart: 1 - 2·mean(p(1 - p))")
          .isCloseTo(2.0 / 3, within(0.02));
    }
  }
}
