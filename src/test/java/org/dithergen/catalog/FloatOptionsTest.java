package org.dithergen.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.ErrorTally;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.spec.FloatFormat;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The floating-point blocks' parameters, stimulus and checks. */
class FloatOptionsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '"',
      value = {
        "converter --to int1 # the bits of intK must be 2..64",
        "converter --stages 33 # stages must be 1..32",
        "converter --to fp8 # unknown format 'fp8'; choose from fp32, bf16",
        "converter --to float8_e4m3 # unknown format",
        "converter --to ieee-e9m2 # exponent bits of a format must be 2..8, not 9",
        "converter --to ieee-e5m0 # mantissa bits of a format must be 1..23, not 0",
        "converter -N 100 # choose -N 64, or --order stride",
        "converter --order shuffled --stride 3 # --stride applies only to --order stride",
        "converter --scheme nearest --random-bits 4 # nearest draws no random bits",
        "converter --scheme stochastic --order shuffled # no indices to shuffle",
        "converter --random-bits 33 # random-bits must be 1..32",
        "converter --channels 2 --entropy port # rewind",
        "converter --scale-rule ocp # does not apply to converter",
        "mx --to bf16 # bf16 is not an element format of MX",
        "mx --lanes 3 # must divide a scale group of 32",
        "mx --scale-rule nearest # for MX, choose ocp or no-clip",
        "nvfp4 --scale-rule ocp # for nvfp4, choose nearest or no-clip",
        "nvfp4 --lanes 32 # must divide a scale group of 16",
        "nvfp4 --tiles --packets # choose --lanes 8 or more",
        "converter --to mxfp4 # 'mx --to e2m1' makes it",
        "mx --from nvfp4 # 'converter --from nvfp4' takes it",
        "mx --saturate # does not apply to mx"
      })
  void aBadChoiceIsRefused(String arguments, String message, @TempDir Path folder) {
    Run.dithergen("generate", arguments, "-o", folder).refused(message);
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @CsvSource({
    "converter,converter_fp32_to_bf16_systematic_n256_shuffled",
    "converter from=ieee-e5m10 to=Float8_E4M3FN stride=3,converter_fp16_to_e4m3_systematic_n256_stride",
    "converter from=bfloat16 to=ieee-e4m3 scheme=nearest saturate=true,converter_bf16_to_ieee_e4m3_nearest_n256_saturate",
    "mx,mx_fp32_to_e4m3_systematic_n32_shuffled_no_clip",
    "nvfp4,nvfp4_fp32_systematic_n16_nested_no_clip",
    "nvfp4 scheme=nearest-even,nvfp4_fp32_nearest_even_n16_nearest",
    "mx scheme=nearest-even,mx_fp32_to_e4m3_nearest_even_n32_ocp"
  })
  void theDefaultsShowInTheName(String line, String name) {
    Design design = Designs.of(line);
    assertThat(design.name()).isEqualTo(name);
    assertThat(design.block().design(design.settings()).settings()).isEqualTo(design.settings());
  }

  @Test
  void theCornersAreAtTiesBinadeEdgesTheSubnormalBorderAndOverflow() {
    Supplier<Operation> stimulus =
        Designs.of("converter to=e4m3").behaviour().stimulus(new SplittableRandom(1), 2000);
    Set<Float> first =
        Stream.generate(stimulus)
            .limit(1000)
            .map(operation -> Float.intBitsToFloat((int) operation.input(0)[0]))
            .collect(Collectors.toSet());
    for (float corner :
        new float[] {
          0x1p-10f, 0x1p-9f, 0x1p-6f, 0x1.ep-7f, 1, 1.0625f, 0.96875f, 256, 448, 464, 480
        }) {
      assertThat(first).contains(corner, -corner, Math.nextUp(corner), Math.nextDown(corner));
    }
    assertThat(first)
        .contains(
            0f,
            -0f,
            Float.MIN_VALUE,
            Float.MIN_NORMAL,
            Float.MAX_VALUE,
            Float.NEGATIVE_INFINITY,
            Float.NaN);
  }

  /** So that a fault which the model shares is still found. */
  @ParameterizedTest
  @CsvSource({"-1.0625,0xb8,-0.5", "-1.0625,0x38,-16.5", "0.001,0x01,0.488", "300,0x7f,NaN"})
  void errorsAreOfMagnitudesInTheStepsAtEachSample(double sample, String result, double error) {
    Design design = Designs.of("converter to=e4m3");
    ErrorTally tally = new ErrorTally();
    design.reference().measure(constant(design, sample), new long[] {Long.decode(result)}, tally);
    assertThat(tally.bias()).isCloseTo(error, within(1e-6));
  }

  /**
   * Fours are exact at either scale, so only a scale that is worked out apart tells the two from
   * each other.
   */
  @ParameterizedTest
  @CsvSource({"ocp,4", "no-clip,4", "no-clip,7", "ocp,Infinity"})
  void aBlockWithAnotherScaleIsWrongHoweverNearItsValuesAre(String rule, double sample) {
    Design design = Designs.of("mx to=e2m1 lanes=32 scale-rule=" + rule);
    Operation block = constant(design, sample);
    long[] outputs = design.reference().answer(block);
    List<Double> errors = new ArrayList<>();
    design
        .reference()
        .compare(block, outputs, (place, result, exact) -> errors.add(Math.abs(result - exact)));
    assertThat(errors).allMatch(error -> error < 1);
    outputs[32] = sample == 4 ? outputs[32] + 1 : outputs[32] - 1;
    Arrays.fill(outputs, 0, 32, FloatFormat.E2M1.encode(sample == 4 ? 2 : 6));
    design.reference().compare(block, outputs, (place, result, exact) -> errors.add(result));
    assertThat(errors).contains(Double.NaN);
  }

  @ParameterizedTest
  @CsvSource({"ocp,0", "no-clip,32"})
  void onlyTheRuleThatClipsIsExcusedForIt(String rule, int compared) {
    Design design = Designs.of("mx to=e2m1 scale-rule=" + rule);
    Operation sevens = constant(design, 7);
    ErrorTally tally = new ErrorTally();
    design.reference().measure(sevens, design.reference().answer(sevens), tally);
    assertThat(tally.count()).isEqualTo(compared);
  }

  /**
   * Every bf16 from that size up to the largest result has a fraction of whole parts, and the one
   * below it has not.
   */
  @ParameterizedTest
  @CsvSource({"4, -6", "8, -10", "13, -15"})
  void theDatasheetStatesTheLeastSizeThatIsNotCut(int randomBits, int exponent) {
    assertThat(Designs.of("converter from=bf16 to=e4m3 random-bits=" + randomBits).notes())
        .contains("has that bias, is 2^" + exponent + " =");
    long least = FloatFormat.BF16.encode(Math.scalb(1.0, exponent));
    assertThat(
            LongStream.rangeClosed(least - 1, FloatFormat.BF16.encode(448))
                .filter(
                    code -> {
                      double size = FloatFormat.BF16.decode(code);
                      return Math.scalb(size, randomBits + 3 - Math.max(-6, Math.getExponent(size)))
                              % 1
                          != 0;
                    }))
        .containsExactly(least - 1);
  }

  private static Operation constant(Design design, double sample) {
    Calculation block = design.calculation("a test");
    return block.repeating(
        block.nearest(
            DoubleStream.generate(() -> sample).limit(block.operands().size()).toArray()));
  }
}
