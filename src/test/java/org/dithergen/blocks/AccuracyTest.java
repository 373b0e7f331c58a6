package org.dithergen.blocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.hdl.Module;
import org.dithergen.model.MultiplierModel;
import org.dithergen.prove.ExactBias;
import org.dithergen.run.Engine;
import org.dithergen.sim.Beat;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.Testbench;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.StreamSpec;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Nightly;
import org.dithergen.testing.Slow;
import org.dithergen.verify.DesignUnderTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The RTL against the mathematics. */
@Slow
class AccuracyTest {
  /** The expected values come from an independent floating-point simulation. */
  @ParameterizedTest
  @CsvSource({
    "multiplier,stochastic,16,0.139",
    "multiplier,deterministic,16,0.165",
    "multiplier,dither,16,0.523",
    "averager,dither,16,0.592",
    "encoder,systematic,16,0.167",
    "multiplier,systematic,16,0.221",
    "multiplier,sobol,16,0.304"
  })
  void meanSquaredErrorIsAsExpectedAndNoOperandIsBiased(
      String block, String scheme, int length, double expected) {
    String line = block + " scheme=" + scheme + " width=16 length=" + length;
    double mse = Designs.errors(Designs.of(line), Engine.VERILATOR, 40_000, false).mse();
    assertThat(scheme.equals("stochastic") ? mse / length : mse)
        .isCloseTo(expected, withinPercentage(5));
    if (!scheme.equals("deterministic")) {
      double x = 45_875 / 65_536.0;
      double y = 19_661 / 65_536.0;
      long[] operands = block.equals("encoder") ? new long[] {45_875} : new long[] {45_875, 19_661};
      double[] counts = Designs.counts(Designs.of(line), Engine.VERILATOR, 40_000, operands);
      double exact = block.equals("encoder") ? x : block.equals("multiplier") ? x * y : (x + y) / 2;
      assertThat(StatUtils.mean(counts))
          .isCloseTo(length * exact, within(Designs.tolerance(counts)));
    }
  }

  @Nightly
  @ParameterizedTest
  @CsvSource({
    "encoder,stochastic,16,0.167",
    "averager,stochastic,16,0.208",
    "encoder,deterministic,16,0.083",
    "multiplier,deterministic,256,0.191",
    "averager,deterministic,16,0.167",
    "encoder,dither,16,0.476",
    "multiplier,dither,64,0.568",
    "multiplier,dither,256,0.581",
    "averager,dither,256,0.622",
    "multiplier,systematic,256,0.221",
    "averager,systematic,16,0.167",
    "encoder,sobol,16,0.168",
    "multiplier,sobol,256,0.471",
    "averager,sobol,16,0.21"
  })
  void soIsItInMoreSizes(String block, String scheme, int length, double expected) {
    meanSquaredErrorIsAsExpectedAndNoOperandIsBiased(block, scheme, length, expected);
  }

  static Stream<String> enumerable() {
    return Designs.expand(
        "{encoder,encoder format=spread,multiplier,multiplier bipolar=true,averager,averager bipolar=true} scheme=systematic {width=3 length=3,width=3 length=4,width=2 length=7}",
        "multiplier scheme=sobol width=3 length=3",
        "circuit scheme=systematic expr=x*x*(1-y) width=2 length=3",
        "matvec scheme=systematic weights=0.296875 width=2 length=3",
        "rounder scheme={stochastic,systematic} width=5 bits=2 length={3,4,16} signed={true,false}");
  }

  /** For the rounder, at every place in a block. */
  @ParameterizedTest
  @MethodSource("enumerable")
  void theSumOverAllEntropyWordsIsExact(String line) {
    ExactBias result =
        ExactBias.of(DesignUnderTest.of(Designs.of(line + " entropy=port")), Simulator.BUILTIN);
    assertThat(result.bias()).isZero();
    assertThat(result.runs()).isGreaterThanOrEqualTo(16);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "encoder width=3 length=5",
        "encoder width=4 length=6",
        "rounder width=4 bits=1 length=3"
      })
  void ditherStaysWithinItsStatedBias(String line) {
    Design design = Designs.of(line + " scheme=dither entropy=port");
    assertThat(Math.abs(ExactBias.of(DesignUnderTest.of(design), Simulator.BUILTIN).bias()))
        .isPositive()
        .isLessThanOrEqualTo(design.bounds().orElseThrow().bias());
  }

  @Test
  void theStatedBiasIsUnderAQuarterOfAPulseAndOfAnOperandStep() {
    Designs.expand(
            "{encoder,multiplier,averager} width={1,4,7,12,32} length={1,3,100,255,256,1048575}")
        .map(Designs::of)
        .forEach(
            design -> {
              double step =
                  Math.scalb(
                      (double) design.settings().get(Parameters.LENGTH).orElseThrow(),
                      -design.settings().get(Parameters.WIDTH).orElseThrow());
              assertThat(design.bounds().orElseThrow().bias())
                  .as(design.name())
                  .isLessThanOrEqualTo(Math.min(1, step) / 4);
            });
  }

  @ParameterizedTest
  @CsvSource({"multiplier,dither", "averager,systematic"})
  void bipolarCoresAreUnbiasedWithAnErrorOfAFewPulses(String block, String scheme) {
    double exact =
        block.equals("multiplier") ? -0.375 * (1229 / 2048.0) : (-0.375 + 1229 / 2048.0) / 2;
    for (int length : List.of(10, 160)) {
      Design design =
          Designs.of(block + " bipolar=true width=12 scheme=" + scheme + " length=" + length);
      double[] counts =
          Designs.counts(
              design, length == 10 ? Engine.VERILATOR : Engine.MODEL, 30_000, -768, 1229);
      assertThat(StatUtils.mean(counts))
          .isCloseTo(length * (exact + 1) / 2, within(Designs.tolerance(counts)));
      assertThat(StatUtils.variance(counts)).isLessThan(2);
    }
  }

  @Nightly
  @ParameterizedTest
  @CsvSource({"multiplier,systematic", "averager,dither"})
  void soAreTheOtherBipolarCores(String block, String scheme) {
    bipolarCoresAreUnbiasedWithAnErrorOfAFewPulses(block, scheme);
  }

  @Test
  void aResultOfExactlyOneIsN() {
    assertThat(
            Designs.counts(
                Designs.of("multiplier scheme=systematic width=20 length=16"),
                Engine.ICARUS,
                5,
                (1 << 20) - 1,
                (1 << 20) - 1))
        .containsOnly(16);
  }

  @Test
  void stallsNeverChangeAResult() {
    Module multiplier = new Multiplier(StreamSpec.of(Scheme.DITHER, 12, 10)).build();
    MultiplierModel model = new MultiplierModel(StreamSpec.of(Scheme.DITHER, 12, 10));
    List<Beat> inputs =
        LongStream.range(0, 100)
            .mapToObj(i -> Beat.of("x", 37 * i).and("y", 4095 - 29 * i))
            .toList();
    // The same expected results must come under every kind of traffic.
    long cycles =
        Testbench.of(multiplier)
            .simulator(Simulator.ICARUS)
            .check(inputs, in -> Beat.of("result", model.multiply(in.get("x"), in.get("y"))));
    assertThat(cycles).isGreaterThan(3 * 100 * 13);
  }

  @Test
  void aLayerIsUnbiasedForWeightsFinerThanAPulse() {
    Design design =
        Designs.of(
            "matvec scheme=dither width=10 length=8 weights=0.03,-0.011,0.6;-1,0,0.5 bias=-0.02,1");
    double[] counts = Designs.counts(design, Engine.VERILATOR, 60_000, 900, 512, 77);
    assertThat(StatUtils.mean(counts))
        .isCloseTo(
            8 * ((0.03 * 900 - 0.011 * 512 + 0.6 * 77) / 1024 - 0.02),
            within(Designs.tolerance(counts)));
  }

  @Test
  void aCrossbarSumsOuterProducts() {
    Design design = Designs.of("outer scheme=systematic width=8 length=32 rows=2 cols=2");
    List<Operation> vectors =
        List.of(
            new Operation(0, true, new long[] {128, 64, 128, 192, 0}),
            new Operation(2, true, new long[] {192, 0, 64, 128, 1}));
    List<long[]> outputs = new ArrayList<>();
    Engine.ICARUS.play(design, vectors.iterator(), outputs::add);
    assertThat(outputs.get(1)).containsExactly(8 + 6, 12 + 12, 0, 4, 6, 1);
  }
}
