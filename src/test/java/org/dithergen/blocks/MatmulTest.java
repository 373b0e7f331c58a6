package org.dithergen.blocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.array.MatmulDefinition;
import org.dithergen.catalog.array.MatrixProducts;
import org.dithergen.catalog.contract.ErrorTally;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.run.Engine;
import org.dithergen.run.RealProduct;
import org.dithergen.sim.Simulator;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Nightly;
import org.dithergen.testing.Pairwise;
import org.dithergen.testing.Slow;
import org.dithergen.verify.Scoreboard;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@Slow
class MatmulTest {
  private static final String VARIANTS =
      "scheme={stochastic,dither,systematic} variant={per-product,left-once,separate} signed={false,true}";

  private static double[][] matrix(int rows, int columns, DoubleSupplier entry) {
    return Stream.generate(() -> DoubleStream.generate(entry).limit(columns).toArray())
        .limit(rows)
        .toArray(double[][]::new);
  }

  private static ErrorTally errors(String line, double[][] a, double[][] b, Engine engine) {
    ErrorTally errors = new ErrorTally();
    Design design = Designs.of("matmul length=" + b.length + " cols=" + b[0].length + " " + line);
    new RealProduct(design, 0, 1)
        .multiply(
            List.of(a).iterator(),
            b,
            engine,
            (row, product) -> RealProduct.compare(row, b, product, errors));
    return errors;
  }

  /**
   * The expected values come from an independent floating-point simulation. Nearest at k = 4 is in
   * closed form: a variance of 61.7, and a squared bias of 31 from the half step at 0.
   */
  @ParameterizedTest
  @CsvSource({"dither,184,47.1,19.3,8.9"})
  void frobeniusErrorsAreAsExpected(String scheme, double k1, double k2, double k3, double k4) {
    Random random = new Random(1);
    double[] expected = {k1, k2, k3, k4};
    for (int bits = 1; bits <= 4; bits++) {
      // Nearest rounding's error depends most on the data, so it gets more pairs.
      int pairs = scheme.equals("nearest") ? 8 : 2;
      double sum = 0;
      for (int pair = 0; pair < pairs; pair++) {
        sum +=
            errors(
                    "scheme=" + scheme + " bits=" + bits,
                    matrix(100, 100, () -> random.nextDouble() / 2),
                    matrix(100, 100, () -> random.nextDouble() / 2),
                    Engine.VERILATOR)
                .norm();
      }
      assertThat(sum / pairs).as("k = " + bits).isCloseTo(expected[bits - 1], withinPercentage(5));
    }
  }

  @Nightly
  @ParameterizedTest
  @CsvSource({
    "nearest,628,137,30.3,9.63",
    "stochastic,235,58.8,24.2,11.1",
    "systematic,181,46.8,19.1,8.8"
  })
  void soAreThoseOfTheOtherSchemes(String scheme, double k1, double k2, double k3, double k4) {
    frobeniusErrorsAreAsExpected(scheme, k1, k2, k3, k4);
  }

  @ParameterizedTest
  @CsvSource({"dither,128,0.14,0.18", "stochastic,128,0.8,0.9"})
  void onlyStochasticErrorGrowsForConstantMatrices(
      String scheme, int size, double least, double most) {
    ErrorTally errors =
        errors(
            "bits=2 scheme=" + scheme,
            matrix(size, size, () -> 0.23),
            matrix(size, size, () -> 0.41),
            Engine.VERILATOR);
    assertThat(Math.sqrt(errors.mse())).isBetween(least, most);
  }

  @Nightly
  @ParameterizedTest
  @CsvSource({
    "dither,16,0.14,0.18",
    "systematic,16,0.05,0.12",
    "systematic,128,0.08,0.12",
    "stochastic,16,0.26,0.34"
  })
  void soItIsInMoreSizes(String scheme, int size, double least, double most) {
    onlyStochasticErrorGrowsForConstantMatrices(scheme, size, least, most);
  }

  static Stream<String> variants() {
    return Designs.expand(VARIANTS);
  }

  static Stream<String> eachVariantOnce() {
    return Pairwise.eachOnce(VARIANTS);
  }

  @Nightly
  @ParameterizedTest
  @MethodSource("variants")
  void noEntryIsBiasedInAnyVariant(String line) {
    noEntryIsBiasedOverSeeds(line);
  }

  /** The built-in simulator runs the netlist, and needs no build for each seed. */
  @ParameterizedTest
  @MethodSource("eachVariantOnce")
  void noEntryIsBiasedOverSeeds(String line) {
    double[][] a = {{0.9, 0.15, 0.4}, {0.22, 0.71, 0.05}};
    double[][] b = {{0.1, 0.8}, {0.55, 0.3}, {0.95, 0.45}};
    int seeds = 200;
    double[][] entries = new double[4][seeds];
    for (int seed = 0; seed < seeds; seed++) {
      List<double[]> rows = new ArrayList<>();
      Design design = Designs.of("matmul length=3 cols=2 bits=1 width=9 seed=" + seed + " " + line);
      new RealProduct(design, line.endsWith("true") ? -1 : 0, 1)
          .multiply(List.of(a).iterator(), b, Engine.BUILTIN, (row, product) -> rows.add(product));
      for (int entry = 0; entry < 4; entry++) {
        entries[entry][seed] = rows.get(entry / 2)[entry % 2];
      }
    }
    double[] exact = {0.5525, 0.945, 0.46, 0.4115};
    IntStream.range(0, 4)
        .forEach(
            i ->
                assertThat(StatUtils.mean(entries[i]))
                    .isCloseTo(exact[i], within(Designs.tolerance(entries[i]))));
  }

  @ParameterizedTest
  @ValueSource(ints = {16})
  void lanesAreBusy(int lanes) {
    Design design =
        Designs.of("matmul scheme=nearest variant=separate length=100 cols=100 lanes=" + lanes);
    MatrixProducts engine = MatmulDefinition.products(design.settings());
    List<Long> answered = new ArrayList<>();
    try (Scoreboard scoreboard = Scoreboard.open(design, Simulator.VERILATOR)) {
      scoreboard.playAll(
          IntStream.range(0, 10)
              .mapToObj(
                  row ->
                      engine.operation(
                          new long[row == 0 ? 100 : 0][100], new long[100], false, false))
              .iterator(),
          checked -> answered.add(checked.answered));
      scoreboard.finish();
    }
    assertThat(9 * 100.0 * 100 / lanes / (answered.get(9) - answered.get(0))).isBetween(0.9, 1.0);
  }

  @Nightly
  @ParameterizedTest
  @ValueSource(ints = {1, 8, 32, 64})
  void soAreOtherNumbersOfLanes(int lanes) {
    lanesAreBusy(lanes);
  }

  @Test
  void theLargestSumsDoNotOverflow() {
    double[][] ones = matrix(33, 33, () -> 1);
    assertThat(errors("bits=16 width=20 scheme=nearest", ones, ones, Engine.BUILTIN).worst())
        .isLessThan(1e-9);
  }

  static Stream<String> summingEngines() {
    return Designs.expand(
        "scheme={feedback,systematic order={shuffled,nested}} variant={per-product,left-once,separate} {cols=3 lanes=1,cols=2 lanes=6,cols=1 lanes=5}");
  }

  /**
   * Times ones, a sum is that of the other side's rounded elements, however the lanes share them.
   */
  @ParameterizedTest
  @MethodSource("summingEngines")
  void aSumOfRoundedElementsIsWithinOneStep(String options) {
    Design design = Designs.of("matmul bits=3 width=9 length=16 " + options);
    MatrixProducts engine = MatmulDefinition.products(design.settings());
    SplittableRandom random = new SplittableRandom(1);
    long one = 64;
    long[] ones = LongStream.generate(() -> one).limit(16).toArray();
    List<Operation> operations = new ArrayList<>();
    Deque<Double> exact = new ArrayDeque<>();
    for (int trial = 0; trial < 30; trial++) {
      // Feedback promises this of any elements, and a shuffled order of equal ones.
      long constant = random.nextLong(7 * one);
      long[] elements =
          LongStream.generate(
                  () -> options.contains("feedback") ? random.nextLong(7 * one) : constant)
              .limit(16)
              .toArray();
      long[][] right =
          Arrays.stream(trial % 2 == 0 ? ones : elements)
              .mapToObj(
                  element ->
                      LongStream.generate(() -> element).limit(engine.spec().columns()).toArray())
              .toArray(long[][]::new);
      operations.add(engine.operation(right, trial % 2 == 0 ? elements : ones, true, false));
      exact.add((double) Arrays.stream(elements).sum() / one);
    }
    Engine.BUILTIN.play(
        design,
        operations.iterator(),
        outputs -> {
          double wanted = exact.remove();
          assertThat(Arrays.stream(engine.sums(outputs)))
              .allMatch(sum -> Math.abs(sum - wanted) < 1);
        });
    assertThat(exact).isEmpty();
  }
}
