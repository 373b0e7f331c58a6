package org.dithergen.blocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.run.Engine;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.SpecException;
import org.dithergen.spec.StreamSpec;
import org.dithergen.testing.Designs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Circuits and crossbars on numbers in [-1, 1], against formulas that are written out here. */
class BipolarTest {
  private static final int LENGTH = 128;
  private static final long[] CODES = {-128, -77, -1, 0, 50, 127};

  private static double held(double value) {
    return Math.max(-1, Math.min(1, value));
  }

  private static Arguments of(String text, boolean linear, DoubleBinaryOperator exact) {
    return Arguments.of(text, linear, exact);
  }

  static Stream<Arguments> formulas() {
    return Stream.of(
        of("a*b", true, (a, b) -> a * b),
        of("-a^2*b^3", true, (a, b) -> -a * a * b * b * b),
        of("(a - b)/2", true, (a, b) -> (a - b) / 2),
        of("avg(a, -b, a*b)", true, (a, b) -> (a - b + a * b) / 3),
        of("0.3*a - 0.5*b*a + 0.1", true, (a, b) -> 0.3 * a - 0.5 * a * b + 0.1),
        of("mix(0.25, a, -0.5*b) * avg(a, -1)", true, (a, b) -> (a / 4 - 0.375 * b) * (a - 1) / 2),
        of("min(max(a + b, -1), 1)", false, (a, b) -> held(a + b)),
        of(
            "max(min(a - 0.5*b - a*b + 0.3, 1), -1)",
            false,
            (a, b) -> held(a - b / 2 - a * b + 0.3)),
        of("min(a + 0.7, 1) * b", false, (a, b) -> held(a + 0.7) * b),
        of("min(0.2*a + 1 + 0.1*b, 1)", false, (a, b) -> held(0.2 * a + 1 + 0.1 * b)),
        of("a^2 - b^4", false, (a, b) -> a * a - b * b * b * b),
        of("a^2 - b^2", false, (a, b) -> a * a - b * b),
        of("abs(a) - abs(b)", false, (a, b) -> Math.abs(a) - Math.abs(b)),
        of("min(a, max(b, 0), 0.5)", false, (a, b) -> Math.min(Math.min(a, 0.5), Math.max(b, 0))));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("formulas")
  void aCircuitGivesItsFormula(String text, boolean linear, DoubleBinaryOperator exact) {
    Design plain =
        Designs.of("circuit expr=a bipolar=true scheme=systematic width=8 length=" + LENGTH);
    Design design = plain.with(Parameter.text("expr", "", ""), text);
    Calculation block = design.calculation("a test");
    for (long a : CODES) {
      for (long b : CODES) {
        double value = exact.applyAsDouble(a / 128.0, b / 128.0);
        assertThat(block.exactValues(new long[] {a, b})[0]).isCloseTo(value, within(1e-12));
        double[] counts = Designs.counts(design, Engine.BUILTIN, linear ? 60 : 6, a, b);
        assertThat(StatUtils.mean(counts))
            .isCloseTo(
                LENGTH * (value + 1) / 2, within(linear ? Designs.tolerance(counts) + 0.1 : 2.5));
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "a+b # min(max(..., -1), 1)",
        "min(a+b,1) # can leave [-1, 1]",
        "a*b-c*d # can leave [-1, 1]",
        "x^3-y^2 # can leave [-1, 1]",
        "a*b-0.5 # can leave [-1, 1]",
        "abs(a-b) # avg(a, -b)",
        "a/b # a number of 1 or more",
        "a/0.5 # a number of 1 or more",
        "sqrt(a) # the functions are avg, mix, min, max, abs",
        "mix(s,a,b) # a constant s",
        "a*2 # must lie in [-1, 1]",
        "a^33 # 64 operands"
      })
  void whatHasNoMeaningIsRefused(String text, String message) {
    assertThatThrownBy(
            () -> new Circuit(StreamSpec.of(Scheme.SYSTEMATIC, 8, 16), text, Polarity.BIPOLAR))
        .isInstanceOf(SpecException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aCrossbarSumsSignedProductsOverAnyNumberOfVectors() {
    Design design =
        Designs.of("outer bipolar=true scheme=systematic rows=1 cols=2 depth=3 width=4 length=64");
    List<Operation> operations =
        List.of(
            new Operation(1, true, new long[] {-8, 4, -8, 1}),
            new Operation(0, true, new long[] {-8, -8, 2, 0}),
            new Operation(0, true, new long[] {-8, -8, -4, 0}),
            new Operation(1, true, new long[] {-8, -8, 6, 0}));
    List<Long> results = new ArrayList<>();
    Engine.BUILTIN.play(
        design, operations.iterator(), outputs -> Arrays.stream(outputs).forEach(results::add));
    assertThat(results).containsExactly(-32L, 64L, 1L, 192L, -32L, 1L);
  }
}
