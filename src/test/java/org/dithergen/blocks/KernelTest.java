package org.dithergen.blocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.dithergen.catalog.Catalog;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.Estimation;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.expr.Expression;
import org.dithergen.expr.Formula;
import org.dithergen.expr.Kernel;
import org.dithergen.model.RandomSupply;
import org.dithergen.pack.IpPackage;
import org.dithergen.pack.PackageSpec;
import org.dithergen.run.Engine;
import org.dithergen.sim.Simulator;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.StreamSpec;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Nightly;
import org.dithergen.testing.Slow;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verify.Verification;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The operators that are not linear, against the mathematics. */
class KernelTest {
  private static final List<String> SCHEMES =
      List.of("systematic", "deterministic", "dither", "stochastic");

  /** An expression's text, and its value from a, b and c. */
  private record Sample(String text, ToDoubleFunction<double[]> value) {
    static Sample of(Random random, int depth) {
      if (depth == 0) {
        int leaf = random.nextInt(8);
        double constant = List.of(0.0, 1.0, 0.5, 0.3, 0.9).get(random.nextInt(5));
        return leaf < 6
            ? new Sample("abc".substring(leaf % 3, leaf % 3 + 1), in -> in[leaf % 3])
            : new Sample("(" + constant + ")", in -> constant);
      }
      Sample x = of(random, depth - 1);
      Sample y = of(random, random.nextInt(depth));
      Sample z = of(random, 0);
      return switch (random.nextInt(13)) {
        case 0 -> x.with("min(%s + %s, 1)", y, (a, b) -> Math.min(a + b, 1));
        case 1 -> x.with("max(0, %s - %s)", y, (a, b) -> Math.max(a - b, 0));
        case 2 -> x.with("min(%s, %s)", y, Math::min);
        case 3 -> x.with("max(%s, %s)", y, Math::max);
        case 4 -> x.with("abs(%s - %s)", y, (a, b) -> Math.abs(a - b));
        case 5 -> y.with("(%s / (%s))", x, (a, b) -> a == 0 ? 0 : Math.min(1, a / b));
        case 6 -> x.with("sqrt(%s)", y, (a, b) -> Math.sqrt(a));
        case 7 -> x.with("(1 - %s)", y, (a, b) -> 1 - a);
        case 8 -> y.with("(%s * %s)", x, (a, b) -> a * b);
        case 9 -> x.with("(0.25 * %s + 0.75 - %s / 2)", y, (a, b) -> a / 4 + 0.75 - b / 2);
        case 10 -> x.with("((%s - %s + 1) / 2)", y, (a, b) -> (a - b + 1) / 2);
        case 11 ->
            new Sample(
                "max(min(%s + %s - %s, 1), 0)".formatted(x.text, y.text, z.text),
                in -> Math.max(0, Math.min(1, x.at(in) + y.at(in) - z.at(in))));
        default ->
            new Sample(
                "mix(%s, %s, %s)".formatted(x.text, y.text, z.text),
                in -> x.at(in) * y.at(in) + (1 - x.at(in)) * z.at(in));
      };
    }

    double at(double[] in) {
      return value.applyAsDouble(in);
    }

    Sample with(String form, Sample other, DoubleBinaryOperator operator) {
      return new Sample(
          form.formatted(text, other.text), in -> operator.applyAsDouble(at(in), other.at(in)));
    }
  }

  /**
   * The model's counters have no limit, so this also shows that the hardware's are large enough.
   */
  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void anyNestingAgreesWithTheModelAndKeepsItsBounds(int share) {
    for (int seed = share; seed < Integer.getInteger("nestings", 120); seed += 4) {
      Random random = new Random(seed * 7919L);
      Sample sample = Sample.of(random, 1 + random.nextInt(3));
      String options =
          "scheme=%s width=%d length=%d pipelined=%s"
              .formatted(
                  SCHEMES.get(random.nextInt(6) % 4),
                  1 + random.nextInt(7),
                  1 + random.nextInt(48),
                  random.nextBoolean());
      Design design = Designs.circuit("a^0 * b^0 * c^0 * " + sample.text, options);
      double[] in = {0.8125, 0.3125, 0.5625};
      assertThat(design.calculation("a test").exact(in)[0])
          .as(sample.text)
          .isCloseTo(sample.at(in), within(1e-7));
      assertThatCode(
              new Verification(
                      DesignUnderTest.of(design), Simulator.BUILTIN, seed, OptionalLong.of(100))
                  ::run)
          .as(design.invocation().arguments())
          .doesNotThrowAnyException();
    }
  }

  @Nightly
  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void soDoMoreNestings(int share) {
    anyNestingAgreesWithTheModelAndKeepsItsBounds(share);
  }

  /** The RMS error in pulses, over uniform operands. */
  private static double error(Design design, Engine engine, int runs, boolean ordered) {
    return Math.sqrt(Designs.errors(design, engine, runs, ordered).mse());
  }

  @Slow
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"abs(a-b)|0.0016", "a/b|0.0098", "sqrt(a)|0.0027"})
  void theRtlIsAsAccurateAsDesigned(String expression, double designed) {
    assertThat(
            error(
                    Designs.circuit(expression, "scheme=systematic width=16 length=256"),
                    Engine.VERILATOR,
                    20_000,
                    expression.equals("a/b"))
                / 256)
        .isBetween(designed / 3, 1.15 * designed);
  }

  @Nightly
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"min(a+b,1)|0.0019", "max(a-b,0)|0.0019", "min(a,b)|0.0016", "max(a,b)|0.0016"})
  void soAreTheOtherOperators(String expression, double designed) {
    theRtlIsAsAccurateAsDesigned(expression, designed);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "min(a+b,1)",
        "max(a-b,0)",
        "max((1-a)-b,0)",
        "min(a,b)",
        "max(a,1-b)",
        "abs(a-b)"
      })
  void twoVariablesOfWholePulsesGiveNoErrorAtAll(String expression) {
    assertThat(
            error(
                Designs.circuit(expression, "scheme=systematic width=5 length=32"),
                Engine.BUILTIN,
                3000,
                false))
        .isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"min(@+#,1)", "min(@,#)", "abs(@-#)", "sqrt(@)"})
  void theErrorFallsAsOneOverNAlsoOnResults(String form) {
    // A quotient needs many runs, since its rare small divisors make much of its error.
    for (List<String> operands :
        List.of(List.of("a", "b"), List.of("max(a,b*c)", "avg(abs(a-d),c)"))) {
      String expression = form.replace("@", operands.get(0)).replace("#", operands.get(1));
      SimpleRegression fit = new SimpleRegression();
      for (int length : List.of(32, 128, 512, 2048)) {
        fit.addData(
            Math.log(length),
            Math.log(
                error(
                        Designs.circuit(expression, "scheme=systematic width=20 length=" + length),
                        Engine.MODEL,
                        form.contains("/") ? 20_000 : 1500,
                        false)
                    / length));
      }
      assertThat(fit.getSlope()).as(expression).isBetween(-1.1, -0.85);
    }
  }

  @Nightly
  @ParameterizedTest
  @ValueSource(strings = {"max(@-#,0)", "max(@,#)", "@/#"})
  void soDoesThatOfTheOtherOperators(String form) {
    theErrorFallsAsOneOverNAlsoOnResults(form);
  }

  @ParameterizedTest
  @ValueSource(strings = {"systematic", "deterministic", "dither", "stochastic"})
  void zeroOverAnythingIsZeroAndMoreOverLessIsOne(String scheme) {
    Design design = Designs.circuit("a/b", "width=4 length=64 scheme=" + scheme);
    assertThat(Designs.counts(design, Engine.BUILTIN, 20, 0, 0)).containsOnly(0);
    assertThat(Designs.counts(design, Engine.BUILTIN, 20, 0, 9)).containsOnly(0);
    assertThat(StatUtils.mean(Designs.counts(design, Engine.BUILTIN, 20, 15, 0))).isGreaterThan(63);
    assertThat(design.calculation("a test").exactValues(new long[] {0, 0})).containsExactly(0);
  }

  @Test
  void aQuotientsErrorGrowsAsOneOverItsDivisor() {
    Design design = Designs.circuit("a/b", "scheme=systematic width=16 length=1024");
    for (int divisor : List.of(1 << 15, 1 << 13, 1 << 11)) {
      double[] errors =
          Arrays.stream(Designs.counts(design, Engine.MODEL, 2000, divisor / 3, divisor + 7))
              .map(count -> count - 1024.0 * (divisor / 3) / (divisor + 7))
              .toArray();
      assertThat(Math.sqrt(StatUtils.sumSq(errors) / errors.length) * divisor / 65536)
          .isBetween(0.2, 0.7);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0.3*a + 0.7*b|0.59|true",
        "1 - a*b/2 - b/2|0.55|true",
        "(a - b + 1)/2|0.65|false",
        "a*b/0.5|0.8|true",
        "b/a/2|0.3125|true",
        "b/a*b|0.3125|true",
        "(a+b)/a|1|true",
        "min(a, b, 0.6)|0.5|true",
        "abs(a*b)|0.4|false",
        "min*b|0.4|false"
      })
  void formsMeanWhatTheyDoOnPaper(String text, double value, boolean hasKernel) {
    Expression root = Formula.parse(text, Polarity.UNIPOLAR).root();
    assertThat(root.value(name -> name.equals("b") ? 0.5 : 0.8)).isCloseTo(value, within(1e-9));
    assertThat(root.nodes().anyMatch(node -> node instanceof Kernel)).isEqualTo(hasKernel);
  }

  @ParameterizedTest
  @ValueSource(strings = {"systematic", "deterministic", "dither", "stochastic"})
  void theManifestAndTheDatasheetNameEachCauseOfBias(String scheme) {
    Map<String, String> files =
        IpPackage.files(
            PackageSpec.of(
                Designs.circuit("c * min(sqrt(a), b)", "scheme=" + scheme)
                    .with(Parameters.NAME, "d")));
    JsonObject bounds =
        JsonParser.parseString(files.get("d.json"))
            .getAsJsonObject()
            .getAsJsonObject("errorBounds");
    assertThat(bounds.getAsJsonObject("biasByOperator").asMap())
        .containsOnlyKeys("min", "sqrt")
        .allSatisfy(
            (operator, bias) ->
                assertThat(bias.getAsDouble()).isBetween(1.0, bounds.get("bias").getAsDouble()));
    assertThat(files.get("d.md")).contains("-- SQRT", "bias of a `sqrt`, which is not linear");
  }

  /** The stated worst error of a quotient is N, so only the bound at the operands can see this. */
  @Test
  void aFaultThatTheModelSharesIsCaughtByTheBoundAtItsOperands() {
    Definition real = Catalog.block("circuit").definition();
    Settings settings = Settings.NONE.with("scheme", "deterministic").with("length", "32");
    Contract stated = real.define(new Choices(settings.with("expr", "a/b")));
    Contract built = real.define(new Choices(settings.with("expr", "min(a/b,0.75)")));
    Calculation right = stated.calculation().orElseThrow();
    Estimation wrong =
        Estimation.of(
            right.operands(),
            right.protocol().output(),
            supply -> {
              Behaviour.Reference model = built.behaviour().reference(supply);
              return codes -> model.answer(right.operation(codes, true));
            },
            right::exact);
    Function<Estimation, Verification> check =
        known ->
            new Verification(
                DesignUnderTest.of(
                    Designs.having(
                        Contract.of(built.hardware(), known)
                            .bounds(stated.bounds().orElseThrow())
                            .build())),
                Simulator.BUILTIN,
                1,
                OptionalLong.of(200));
    check.apply(wrong).run();
    Behaviour.Reference bounds = right.reference(RandomSupply.seeded(1, 1));
    ToDoubleFunction<long[]> bound = codes -> bounds.boundAt(right.operation(codes, true), 0);
    assertThatThrownBy(check.apply(wrong.withBound(Optional.of(bound)))::run)
        .hasMessageContaining("off the exact value");
  }

  @Test
  void pipeliningAddsTheSameCyclesToLatencyAndInterval() {
    StreamSpec spec = StreamSpec.of(Scheme.SYSTEMATIC, 8, 16);
    Circuit plain = new Circuit(spec, "sqrt(a*b)");
    assertThat(plain.interval()).isEqualTo(19);
    assertThat(
            List.of(
                plain.pipelined().latency() - plain.latency(),
                plain.pipelined().interval() - plain.interval()))
        .containsOnly(4);
  }
}
