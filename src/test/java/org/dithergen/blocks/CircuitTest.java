package org.dithergen.blocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.apache.commons.math3.stat.StatUtils;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.catalog.contract.ErrorTally;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.expr.Formula;
import org.dithergen.pack.IpPackage;
import org.dithergen.pack.PackageSpec;
import org.dithergen.run.Engine;
import org.dithergen.sim.Simulator;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.SpecException;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Nightly;
import org.dithergen.testing.Slow;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verify.Verification;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Slow
class CircuitTest {
  @ParameterizedTest
  @CsvSource({"dither,x*x", "systematic,(x*y)*(x*y)"})
  void aValueUsedTwiceIsDrawnTwice(String scheme, String expression) {
    Design design =
        Designs.of("circuit width=12 length=6 scheme=" + scheme + " expr=" + expression);
    boolean square = expression.equals("x*x");
    double[] counts =
        Designs.counts(
            design,
            Engine.VERILATOR,
            100_000,
            square ? new long[] {2400} : new long[] {2400, 3100});
    double value = square ? 2400 / 4096.0 : 2400 / 4096.0 * (3100 / 4096.0);
    // The square of one draw would be about 0.04 pulse too large, or more.
    assertThat(Designs.tolerance(counts)).isLessThan(0.02);
    assertThat(StatUtils.mean(counts))
        .isCloseTo(6 * value * value, within(Designs.tolerance(counts)));
  }

  @Nightly
  @ParameterizedTest
  @CsvSource({"stochastic,x*x", "systematic,x*x", "stochastic,(x*y)*(x*y)", "dither,(x*y)*(x*y)"})
  void soItIsInEveryScheme(String scheme, String expression) {
    aValueUsedTwiceIsDrawnTwice(scheme, expression);
  }

  @ParameterizedTest
  @ValueSource(strings = {"deterministic", "dither", "systematic"})
  void errorStaysWithinAPulseAtAnyDepthAndLength(String scheme) {
    for (int length : List.of(16, 1024)) {
      Design design =
          Designs.of(
              "circuit width=16 scheme="
                  + scheme
                  + " length="
                  + length
                  + " expr=(1-a*b)*(1-c*d)*mix(a*c,avg(b*b,1-d*a),1-c^2)");
      Behaviour.Reference model = design.reference();
      ErrorTally errors = new ErrorTally();
      Stream.generate(design.behaviour().stimulus(new SplittableRandom(1), 500))
          .limit(500)
          .forEach(each -> model.measure(each, model.answer(each), errors));
      assertThat(errors.mse()).isLessThan(1);
    }
  }

  /** An expression's text, and its value at a = 0.8125 and b = 0.3125. */
  private record Sample(String text, double value) {
    static Sample of(Random random, int depth) {
      if (depth == 0) {
        return List.of(
                new Sample("a", 0.8125),
                new Sample("b", 0.3125),
                new Sample("0.7", 0.7),
                new Sample("1", 1))
            .get(random.nextInt(4));
      }
      Sample x = of(random, depth - 1);
      Sample y = of(random, random.nextInt(depth));
      Sample z = of(random, random.nextInt(depth));
      return switch (random.nextInt(6)) {
        case 0 -> new Sample(x.text + " * " + y.text, x.value * y.value);
        case 1 -> new Sample("(1 - " + x.text + ")", 1 - x.value);
        case 2 -> new Sample("(" + x.text + ")^2", x.value * x.value);
        case 3 -> new Sample("((" + x.text + " + " + y.text + ")/2)", (x.value + y.value) / 2);
        case 4 ->
            new Sample(
                "avg(" + x.text + ", " + y.text + ", " + z.text + ")",
                (x.value + y.value + z.value) / 3);
        default ->
            new Sample(
                "mix(" + x.text + ", " + y.text + ", " + z.text + ")",
                x.value * y.value + (1 - x.value) * z.value);
      };
    }
  }

  @Property(tries = 60, seed = "6", shrinking = net.jqwik.api.ShrinkingMode.OFF)
  void randomExpressionsMatchExactArithmetic(@ForAll long seed) {
    Random random = new Random(seed);
    Sample sample = Sample.of(random, 3);
    Scheme scheme =
        List.of(Scheme.STOCHASTIC, Scheme.DETERMINISTIC, Scheme.DITHER, Scheme.SYSTEMATIC)
            .get(random.nextInt(4));
    int length = 1 + random.nextInt(20);
    Design design =
        Designs.of("circuit expr=a width=12 length=" + length).with(Parameters.SCHEME, scheme);
    design = design.block().design(design.settings().with("expr", "a^0 * b^0 * " + sample.text));
    new Verification(DesignUnderTest.of(design), Simulator.BUILTIN, seed, OptionalLong.of(12))
        .run();
    double[] counts = Designs.counts(design, Engine.MODEL, 5000, 3328, 1280);
    Bounds bounds = design.bounds().orElseThrow();
    assertThat(StatUtils.mean(counts))
        .as(sample.text)
        .isCloseTo(
            length * sample.value, within(Designs.tolerance(counts) + bounds.bias() + 0.002));
    assertThat(
            Arrays.stream(counts)
                .map(count -> Math.abs(count - length * sample.value))
                .max()
                .orElseThrow())
        .isLessThanOrEqualTo(bounds.worst().orElse(length));
  }

  @Provide
  Arbitrary<String> junk() {
    return Arbitraries.of(
            "a", "b", "1", "0.5", "2", "64", "1e999", ".", "(", ")", "*", "^", "-", "+", "/", ",",
            " ", "avg(", "mix(", "min(", "max(", "abs(", "sqrt(", "0", "\n", "é", "\"", "wire")
        .list()
        .ofMaxSize(12)
        .map(parts -> String.join("", parts));
  }

  @Property(tries = 5000, seed = "7")
  void junkIsParsedOrGetsACaret(@ForAll("junk") String text) {
    try {
      assertThat(Formula.parse(text, Polarity.UNIPOLAR).root().value(name -> 0.9))
          .isBetween(-1e-12, 1 + 1e-12);
    } catch (SpecException e) {
      assertThat(e.getMessage()).hasLineCount(3).endsWith("^");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a + b|2|write min(a + b, 1)",
        "a + b - c|2|min(max(..., 0), 1)",
        "max(a + b - c, 0)|6|can exceed 1",
        "abs(a + b - c)|6|can exceed 1",
        "a / (b + c)|7|can exceed 1",
        "a / 0|4|must not be 0",
        "a / 2.5|4|whole number",
        "sqrt(a, b)|0|one argument",
        "min(a)|0|two arguments",
        "a * * b|4|expected a variable",
        "a - b|2|write max(a - b, 0)",
        "x^0.5|2|whole",
        "1.5*x|0|[0, 1]",
        "a*result|2|result",
        "wire*a|0|keyword",
        "(a+b+c)/2|2|can exceed 1",
        "(a^8)^9|6|64 operands",
        "sin(a)|0|avg, mix, min, max, abs, sqrt"
      })
  void errorsPointAtTheCause(String text, int column, String advice) {
    assertThatThrownBy(() -> Formula.parse(text, Polarity.UNIPOLAR))
        .hasMessageContaining(advice)
        .hasMessageEndingWith("\n  " + text + "\n  " + " ".repeat(column) + "^");
  }

  @Test
  void limitsAreRefusedAtOnce() {
    assertThatThrownBy(
            () -> Formula.parse("(".repeat(900) + "x" + ")".repeat(900), Polarity.UNIPOLAR))
        .hasMessageContaining("nest 20 deep");
    assertThatThrownBy(() -> Formula.parse("x*".repeat(5000) + "x", Polarity.UNIPOLAR))
        .hasMessageContaining("2000 characters");
  }

  @Test
  void theDatasheetDrawsTheCircuit() {
    Design design = Designs.of("circuit name=top expr=avg(a*b,1-c)*0.3");
    assertThat(IpPackage.files(PackageSpec.of(design)).get("top.md"))
        .contains(
            "|   |-- a (spread)",
            "`-- c (unary)",
            "`-- 0.3 (spread)",
            "latency",
            "RMS error, measured");
  }
}
