package org.dithergen.blocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.dithergen.catalog.Catalog;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.filter.FilterSums;
import org.dithergen.catalog.filter.Summation;
import org.dithergen.model.RandomSupply;
import org.dithergen.run.Engine;
import org.dithergen.run.FilterFeed;
import org.dithergen.run.FilterWeights;
import org.dithergen.signal.Filter;
import org.dithergen.sim.Simulator;
import org.dithergen.study.FilterSignals;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Nightly;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verify.Scoreboard;
import org.dithergen.verify.Verification;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The RTL of the filters, against arithmetic that is written out here. */
class FilterTest {
  private static final long[] NONE = {};

  /** For one lane: the weights, and then each sample. */
  private static List<Operation> operations(
      Design design, long[] weights, long log2Length, long... samples) {
    FilterSums block = (FilterSums) design.behaviour();
    return IntStream.range(0, samples.length)
        .mapToObj(
            n ->
                block.operation(
                    n == 0 ? weights : NONE,
                    new long[] {samples[n]},
                    new FilterSums.Marks(log2Length, false, false),
                    true))
        .toList();
  }

  private static List<Long> results(Design design, List<Operation> operations) {
    List<Long> results = new ArrayList<>();
    Engine.BUILTIN.play(design, operations.iterator(), outputs -> results.add(outputs[0]));
    return results;
  }

  /** The last result, for every word that the entropy port can hold. */
  private static List<Long> underEveryDraw(Design design, List<Operation> operations) {
    List<Long> results = new ArrayList<>();
    try (Scoreboard board = Scoreboard.open(design, Simulator.BUILTIN)) {
      for (long word = 0; word < 1L << design.entropyPort().orElseThrow().width(); word++) {
        board.holdEntropy(BigInteger.valueOf(word));
        board.playAll(
            operations.iterator(),
            checked -> {
              if (checked.operation == operations.get(operations.size() - 1)) {
                results.add(checked.outputs[0]);
              }
            });
        board.reset();
      }
      board.finish();
    }
    return results;
  }

  private static long filtered(long[] weights, long[] samples) {
    return IntStream.range(0, weights.length)
        .mapToLong(k -> weights[k] * samples[samples.length - 1 - k])
        .sum();
  }

  @ParameterizedTest
  @CsvSource({"systematic,4", "systematic,6", "stochastic,4", "systematic pulses=2,8"})
  void theMeanOverAllDrawsIsTheExactSum(String scheme, int length) {
    Design design =
        Designs.of(
            "fir taps=5 width=4 weight-bits=6 entropy=port scheme=" + scheme + " length=" + length);
    long[][] weights = {{-32, 31, 1, -1, 0}, {3, 3, 3, 3, 3}, {-5, 13, -21, 7, -9}};
    long[][] signals = {{-8, 7, -8, 7, -8}, {1, 1, 1, 1, 1}, {5, -3, 0, 7, -6}};
    for (long[] taps : weights) {
      for (long[] samples : signals) {
        List<Long> counts = underEveryDraw(design, operations(design, taps, 0, samples));
        assertThat(counts.stream().mapToLong(count -> count).sum() * 8 * 32)
            .isEqualTo(filtered(taps, samples) * length * counts.size());
      }
    }
  }

  /**
   * Remainders of one half make every other term round up, and just those terms have a large
   * sample.
   */
  @Test
  void samplesThatAlternateComeCloseToTheBoundAndSteadyOnesStayWithinTwoPulses() {
    Design design = Designs.of("fir taps=16 width=6 weight-bits=5 length=8 entropy=port");
    long[] halves = LongStream.generate(() -> 1).limit(16).toArray();
    long[] hostile = LongStream.range(0, 16).map(n -> n % 2 == 0 ? -32 : 31).toArray();
    long[] steady = LongStream.generate(() -> 31).limit(16).toArray();
    assertThat(underEveryDraw(design, operations(design, halves, 0, hostile)))
        .allMatch(count -> Math.abs(count) >= 7 && Math.abs(count) <= 9);
    assertThat(underEveryDraw(design, operations(design, halves, 0, steady))).containsOnly(7L, 8L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"systematic", "deterministic"})
  void morePulsesACycleGiveTheSameResultsSooner(String scheme) {
    SplittableRandom random = new SplittableRandom(1);
    long[] weights = {2047, -2048, 1024, -640, 37, 0};
    long[] samples = random.longs(40, -128, 128).toArray();
    List<Long> expected = null;
    for (int pulses = 1; pulses <= 32; pulses *= 2) {
      Design design =
          Designs.of("fir taps=6 width=8 weight-bits=12 scheme=" + scheme + " pulses=" + pulses);
      List<Long> results = new ArrayList<>();
      List<Long> waits = new ArrayList<>();
      try (Scoreboard board = Scoreboard.open(design, Simulator.BUILTIN)) {
        board.playAll(
            operations(design, weights, 0, samples).iterator(),
            checked -> {
              results.add(checked.outputs[0]);
              waits.add(checked.answered - checked.accepted);
            });
        board.finish();
      }
      expected = expected == null ? results : expected;
      assertThat(results).isEqualTo(expected);
      long slots = 256 + 256 + 128 + 80 + 5;
      assertThat(Collections.max(waits)).isBetween(slots / pulses, slots / pulses + 12);
    }
  }

  @ParameterizedTest
  @CsvSource({"0,1", "1,2", "2,4", "3,8"})
  void aChosenLengthHasTheStatisticsOfADesignThatIsBuiltForIt(int log2, int length) {
    String sizes = "fir taps=3 width=3 weight-bits=5 entropy=port length=";
    long[] weights = {-11, 5, 15};
    long[] samples = {3, -4, 1};
    Design built = Designs.of(sizes + length);
    Design chosen = Designs.of(sizes + "8 length-port=true");
    assertThat(shares(underEveryDraw(chosen, operations(chosen, weights, log2, samples)), 8))
        .isEqualTo(shares(underEveryDraw(built, operations(built, weights, 0, samples)), length));
  }

  private static Map<Double, Double> shares(List<Long> counts, double length) {
    return counts.stream()
        .collect(
            Collectors.groupingBy(
                count -> count / length, Collectors.summingDouble(count -> 1.0 / counts.size())));
  }

  @ParameterizedTest
  @ValueSource(strings = {"fir length=32", "binary-fir", "binary-fir parallel=true"})
  void newWeightsTakeOverAfterTheMarkedSampleAndKeepTheSamples(String block) {
    Design design = Designs.of(block + " taps=2 width=2 weight-bits=6");
    FilterSums sums = (FilterSums) design.behaviour();
    List<Operation> operations =
        List.of(
            sums.operation(
                new long[] {3, 5}, new long[] {-2}, new FilterSums.Marks(0, true, false), true),
            sums.operation(
                new long[] {7, -11}, new long[] {-2}, new FilterSums.Marks(0, false, false), true));
    assertThat(results(design, operations).stream().map(sums.result()::decode))
        .containsExactly(-3 / 32.0, 4 / 32.0);
  }

  /** With whole pulses for weights, only the last phase is lost. */
  @ParameterizedTest
  @CsvSource({"conv length=8,0.125", "binary-conv,0", "binary-conv parallel=true,0"})
  void aConvolutionIsACorrelationWithZerosAboveAndLeftOfEachPicture(
      String block, double tolerance) {
    int side = 3;
    int inputs = 2;
    Design design =
        Designs.of(block + " kernel=3 cols=5 in-channels=2 out-channels=3 width=6 weight-bits=4");
    SplittableRandom random = new SplittableRandom(1);
    double[] weights =
        random.ints(3 * inputs * side * side, -8, 8).mapToDouble(code -> code / 8.0).toArray();
    List<FilterFeed.Pixel> pixels = new ArrayList<>();
    List<Double> expected = new ArrayList<>();
    for (int rows : new int[] {4, 1, 6}) {
      double[][][] picture = new double[rows][5][];
      for (int place = 0; place < rows * 5; place++) {
        int row = place / 5;
        int column = place % 5;
        picture[row][column] =
            random.ints(inputs, -32, 32).mapToDouble(code -> code / 32.0).toArray();
        pixels.add(FilterFeed.Pixel.of(place + 1 == rows * 5, picture[row][column]));
        for (int output = 0; output < 3; output++) {
          double sum = 0;
          for (int term = 0; term < inputs * side * side; term++) {
            int y = row - 2 + term / side % side;
            int x = column - 2 + term % side;
            sum += y < 0 || x < 0 ? 0 : weights[output * 18 + term] * picture[y][x][term / 9];
          }
          expected.add(sum);
        }
      }
    }
    List<FilterFeed.Sum> got = new ArrayList<>();
    new FilterFeed(design, FilterWeights.of("", weights))
        .play(Engine.BUILTIN, pixels.iterator(), (pixel, sums) -> got.addAll(sums));
    assertThat(got).map(FilterFeed.Sum::exact).isEqualTo(expected);
    assertThat(got)
        .allSatisfy(sum -> assertThat(sum.estimate()).isCloseTo(sum.exact(), within(tolerance)));
  }

  @Slow
  @ParameterizedTest
  @CsvSource({"31,0.1,346,1.2,0.42"})
  void aLowPassFilterHasItsStatedErrorsAndCycles(
      int taps, double cutoff, double cycles, double white, double tone) {
    Design design = Designs.of("fir width=16 taps=" + taps);
    Filter filter = ((FilterSums) design.behaviour()).filter();
    Map.of(white, FilterSignals.noise(filter, 3000), tone, FilterSignals.slowTone(filter, 3000))
        .forEach(
            (rms, signal) -> {
              FilterFeed feed =
                  new FilterFeed(design, FilterWeights.of("", FilterSignals.lowPass(taps, cutoff)));
              feed.play(Engine.VERILATOR, signal.iterator(), (pixel, sums) -> {});
              assertThat(256 * Math.sqrt(feed.errors.mse())).isCloseTo(rms, within(0.08 * rms));
              assertThat(feed.errors.bias()).isCloseTo(0, within(4 * feed.errors.biasError()));
              assertThat(feed.meanCycles()).isCloseTo(cycles, within(2.0));
            });
  }

  @Nightly
  @Test
  void soHasALongerOne() {
    aLowPassFilterHasItsStatedErrorsAndCycles(127, 0.05, 470, 2.4, 0.48);
  }

  /** The stated worst error is 33 pulses, so only the bound at the samples can see this. */
  @Test
  void aSmallFaultThatTheModelSharesIsCaught() {
    Definition fir = Catalog.block("fir").definition();
    Settings settings = Settings.NONE.with("scheme", "deterministic").with("length", "32");
    Contract stated = fir.define(new Choices(settings));
    FilterSums real = (FilterSums) stated.behaviour();
    Summation stricter =
        new Summation() {
          @Override
          public Model model(RandomSupply supply) {
            return real.summation().model(supply);
          }

          @Override
          public long one() {
            return real.summation().one() + 8;
          }

          @Override
          public double bound(long[] weights, long[] samples, long log2Length) {
            return real.summation().bound(weights, samples, log2Length);
          }
        };
    Design wrong =
        Designs.having(
            Contract.of(stated.hardware(), real.protocol(), new FilterSums(real.filter(), stricter))
                .bounds(stated.bounds().orElseThrow())
                .build());
    assertThatThrownBy(
            new Verification(DesignUnderTest.of(wrong), Simulator.BUILTIN, 1, OptionalLong.of(60))
                ::run)
        .hasMessageContaining("off the exact value");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "fir --taps 1025 # taps must be 1..1024",
        "fir --scheme dither # systematic, deterministic and stochastic",
        "fir --scheme stochastic --pulses 2 # would change its results",
        "fir --taps 1024 -N 65537 # lower -N",
        "fir --pulses 3 # 1, 2, 4, 8, 16 or 32",
        "fir --pulses 8 -N 100 # a multiple",
        "fir --length-port -N 100 # a power of two",
        "fir --length-port -N 8 --pulses 8 # nothing to choose",
        "fir --lanes 1025 # lanes must be 1..1024",
        "conv --kernel 8 # kernel must be 1..7",
        "conv --kernel 5 --cols 4 # cols must be 5..8192",
        "conv --kernel 7 --in-channels 64 --out-channels 64 # fewer channels",
        "conv --kernel 7 --cols 8192 --in-channels 22 # line buffers",
        "conv --out-channels 2 --entropy port # no entropy port"
      })
  void whatItCannotDoIsRefused(String design, String message) {
    Run.dithergen("verify", design).refused(message);
  }
}
