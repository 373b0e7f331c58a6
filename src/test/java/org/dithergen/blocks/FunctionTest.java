package org.dithergen.blocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.ErrorTally;
import org.dithergen.expr.Curve;
import org.dithergen.expr.Fraction;
import org.dithergen.expr.Interval;
import org.dithergen.model.PolynomialModel;
import org.dithergen.run.Engine;
import org.dithergen.sim.Beat;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.Testbench;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.StreamSpec;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Packages;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Fitted functions and activations, against the mathematics. */
class FunctionTest {
  private static final String USUAL = " scheme=systematic width=16 length=256";

  @TempDir private Path folder;

  /** The RMS error in the function's own units, against a formula that the product has not seen. */
  private static double error(String line, Engine engine, DoubleUnaryOperator exact) {
    Design design = Designs.of("function " + line);
    Calculation block = design.calculation("a test");
    SplittableRandom random = new SplittableRandom(1);
    List<long[]> operands = Stream.generate(() -> block.uniform(random)).limit(4000).toList();
    Iterator<long[]> answered = operands.iterator();
    ErrorTally errors = new ErrorTally();
    engine.play(
        design,
        operands.stream().map(codes -> block.operation(codes, true)).iterator(),
        count ->
            errors.add(
                block.result().decode(count[0])
                    - exact.applyAsDouble(
                        block.operands().get(0).format().decode(answered.next()[0]))));
    return Math.sqrt(errors.mse());
  }

  private static Arguments curve(
      String line, double pulses, double span, DoubleUnaryOperator exact) {
    return Arguments.of(line, pulses * span / 256, exact);
  }

  static Stream<Arguments> curves() {
    return Stream.of(
        curve("of=exp(-x) degree=3", 1, 1, x -> Math.exp(-x)),
        curve("of=tanh(x) degree=3", 1, 1, Math::tanh),
        curve("of=log(1+x) degree=3", 1, 1, Math::log1p),
        curve("of=cos(x)^2 degree=3", 1, 1, x -> Math.cos(x) * Math.cos(x)),
        curve("of=pow(x,2)-x domain=1,3 range=0,6 degree=2", 1, 6, x -> x * x - x),
        curve("activation=relu", 1, 1, x -> Math.max(0, x)),
        curve("activation=sigmoid", 1.1, 1, x -> 1 / (1 + Math.exp(-x))),
        curve("of=tanh", 1.1, 2, Math::tanh),
        curve(
            "activation=gelu",
            1.1,
            4.25,
            x -> x * new NormalDistribution(null, 0, 1).cumulativeProbability(x)),
        curve("activation=gamma exponent=2.2", 1.1, 1, x -> Math.pow(x, 2.2)),
        curve("activation=gamma", 1.1, 1, x -> Math.pow(x, 0.45)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("curves")
  void theErrorIsAboutAPulse(String line, double most, DoubleUnaryOperator exact) {
    assertThat(error(line + USUAL, Engine.MODEL, exact)).isBetween(most / 4, most);
  }

  @Slow
  @Test
  void aSteepFunctionIsSplitUnlessItsDegreeIsGiven() {
    String steep = "of=tanh(4x) domain=-1,1 range=-1,1" + USUAL;
    assertThat(error(steep, Engine.VERILATOR, x -> Math.tanh(4 * x))).isLessThan(0.01);
    assertThat(error(steep + " degree=7", Engine.MODEL, x -> Math.tanh(4 * x)))
        .isCloseTo(0.134, within(0.008));
  }

  @ParameterizedTest
  @CsvSource({"exp(-x),3,0.0001", "tanh(x),3,0.0009", "x^0.45,6,0.0057"})
  void theFitIsTheBestThatItsCoefficientsAllow(String text, int degree, double designed) {
    Design design = Designs.of("function width=20 of=" + text + " degree=" + degree);
    assertThat(Run.figure(design.notes(), "the fit, RMS . (\\S+)"))
        .isLessThan(1.15 * designed + 0.00002)
        .isGreaterThan(designed / 2);
  }

  /** With every entropy word, the mean count is the polynomial's value to the last bit. */
  @Test
  void theLatticeIsExactlyUnbiased() {
    double[] c = {0.25, 0.75, 0.5};
    StreamSpec spec = StreamSpec.of(Scheme.SYSTEMATIC, 1, 2);
    Curve curve = new Curve(new double[][] {c}, spec, Interval.UNIT, Interval.UNIT);
    int bits = 3 + 3 * Fraction.bits(spec);
    long[] word = {0};
    PolynomialModel model =
        new PolynomialModel(
            spec,
            curve,
            1,
            (stream, width, rate) ->
                count -> {
                  long field = word[0] & ((1L << count) - 1);
                  word[0] >>= count;
                  return field;
                });
    long total = 0;
    for (long each = 0; each < 1L << bits; each++) {
      word[0] = each;
      total += model.evaluate(1);
    }
    assertThat(Math.scalb((double) total, -bits)).isEqualTo(2 * (c[0] / 4 + c[1] / 2 + c[2] / 4));
  }

  @ParameterizedTest
  @ValueSource(strings = {"systematic", "dither", "stochastic"})
  void theRtlsMeanIsThePolynomial(String scheme) {
    double[] counts =
        Designs.counts(
            Designs.of(
                "function of=x coefficients=0.9,0.1,0.7,0.2 width=8 length=3 scheme=" + scheme),
            Engine.BUILTIN,
            8000,
            77);
    double x = 77 / 256.0;
    double y = 1 - x;
    assertThat(StatUtils.mean(counts))
        .isCloseTo(
            3 * (0.9 * y * y * y + 0.3 * x * y * y + 2.1 * x * x * y + 0.2 * x * x * x),
            within(Designs.tolerance(counts)));
  }

  @Test
  void theBuilderAndItsModelTakePlainCoefficients() {
    StreamSpec spec = StreamSpec.of(Scheme.DITHER, 6, 10);
    double[][] halves = {{0, 1}, {1, 0.25}};
    PolynomialModel model = new PolynomialModel(spec, halves);
    assertThat(
            Testbench.of(new Polynomial(spec, halves).pipelined().build())
                .simulator(Simulator.BUILTIN)
                .check(
                    LongStream.range(0, 64).mapToObj(x -> Beat.of("x", x)).toList(),
                    in -> Beat.of("result", model.evaluate(in.get("x")))))
        .isPositive();
  }

  @Test
  void theLeastDegreeIsChosenAndAFolderKeepsItsCoefficients() throws IOException {
    Run.dithergen(
            "generate function --of exp(-x) --max-error 0.001 -N 16 --scheme systematic --name d -o",
            folder)
        .ok();
    assertThat(folder.resolve("d.json")).content().contains("\"degree\": 3");
    assertThat(folder.resolve("d.md"))
        .content()
        .contains(
            "the fit's error, in pulses", "the stream's RMS error, in pulses", "--max-error 0.001");
    assertThat(Packages.verify(folder, "--count 50").ok()).startsWith("PASS");
    // Were they fitted anew, this edit would go unnoticed.
    Packages.edit(folder.resolve("d.json"), "(\"coefficients\": \")0.9", "$10.4");
    assertThat(Packages.verify(folder, "--count 50").status()).isEqualTo(1);
  }

  @Test
  void runTakesAndGivesNumbersInTheFunctionsOwnUnits() throws IOException {
    Path input = Files.writeString(folder.resolve("x.csv"), "x\n-1\n");
    assertThat(
            Run.dithergen(
                    "run function --of 3x --domain -2,2 --range -6,6 --degree 1 -N 64 --scheme deterministic --simulator model --input",
                    input)
                .ok())
        .contains("-1,16,-3");
    Run.dithergen("run circuit --expr x --range 0,2 --input", input).refused("--range");
  }

  @Test
  void aTableIsFittedInAnyOrderAndNeedsNoFileAfterwards() throws IOException {
    Path table =
        Files.writeString(
            folder.resolve("points.csv"), "Y,note,X\n9,a,30\n1,b,10\n3,c,20\n5,d,20\n");
    Run.dithergen(
            "generate function --range 0,10 --degree 1 --segments 2 -N 20 --scheme systematic --name d --table",
            table,
            "-o",
            folder)
        .ok();
    Files.delete(table);
    assertThat(folder.resolve("d.md"))
        .content()
        .contains("| 10 | 0.1", "| 20 | 0.39999 | 0.89999 |");
    assertThat(Packages.verify(folder, "--count 50").ok()).startsWith("PASS");
    Run.dithergen("generate function --table", Files.writeString(table, "1,2,3\n4,5,6\n"))
        .refused("x, y");
    Run.dithergen("generate function --domain 0,2 --table", Files.writeString(table, "0,0\n1,1\n"))
        .refused("spans only [0, 1]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "function | in just one way",
        "function --of x --activation relu | in just one way",
        "function --of exp(x) | is 2.71828 at x = 1, outside the range [0, 1]",
        "function --of log(x) --range -9,0 | not finite at x = 0;",
        "function --of 1/(x-0.5) | not finite at x = 0.5",
        "function --of sqrt(0.25-x) | not finite at x = 0.25",
        "function --of exp(-y) | cannot be read",
        "function --of x+ | cannot be read",
        "function --of x) | cannot be read",
        "function --of x --degree 13 | degree must be 1..12",
        "function --of x --segments 3 | power of two",
        "function --of x --domain 1,0 | LOW,HIGH",
        "function --of x --degree 2 --max-error 0.1 | drop --degree",
        "function --of abs(2x-1) --max-error 0.001 | comes nearest, with 0.",
        "function --of x --exponent 2 | only to --activation gamma",
        "function --of x --scheme sobol | no sobol form",
        "matvec --weights sim/weights.csv --degree 2 | without --activation",
        "matvec --weights sim/weights.csv --activation gamma | use the block function",
        "matvec --weights sim/weights.csv --activation relu --domain -1,1 | 0,HIGH",
        "matvec --weights sim/weights.csv --activation tanh --entropy port | internal generators"
      })
  void badInputGetsOneLine(String arguments, String says) {
    Run.dithergen("generate", arguments, "-o", folder).refused(says);
  }

  static Stream<Arguments> layers() {
    return Stream.of(
        Arguments.of("relu domain=0,2", (DoubleUnaryOperator) s -> Math.max(0, s) / 2),
        Arguments.of("sigmoid", (DoubleUnaryOperator) s -> 1 / (1 + Math.exp(-s))),
        Arguments.of("tanh", (DoubleUnaryOperator) s -> (1 + Math.tanh(s)) / 2));
  }

  /** A result's code is the share of the range, as the next layer takes it. */
  @ParameterizedTest(name = "{0}")
  @MethodSource("layers")
  void aLayerGivesTheNextOnesOperands(String activation, DoubleUnaryOperator share) {
    for (int length : List.of(200, 256)) {
      Design design =
          Designs.of(
              "matvec weights=0.9,-1,0.8 bias=-0.2 scheme=systematic width=10 length="
                  + length
                  + " activation="
                  + activation);
      for (long[] x :
          List.of(
              new long[] {0, 1000, 0}, new long[] {1023, 0, 1023}, new long[] {512, 100, 300})) {
        double sum = (0.9 * x[0] - x[1] + 0.8 * x[2]) / 1024 - 0.2;
        assertThat(StatUtils.mean(Designs.counts(design, Engine.BUILTIN, 12, x)) / 1024)
            .isCloseTo(share.applyAsDouble(sum), within(0.008));
      }
    }
  }
}
