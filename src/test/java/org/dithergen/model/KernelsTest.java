package org.dithergen.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Stimulus;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.RounderSpec;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Pairwise;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each quick model gives what the plain reference does. */
class KernelsTest {
  private static final String SCHEMES =
      " scheme={nearest,nearest-even,toward-zero,stochastic,stochastic random-bits=3 stochastic-mode=a,feedback stochastic-mode=b random-bits=5,feedback,"
          + "systematic order=stride,systematic order=shuffled,dither order=stride random-bits=32,dither order=shuffled random-bits=4,systematic order=nested,dither order=nested random-bits=12}";

  static Stream<String> designs() {
    return Pairwise.of(
        "{rounder width=61 bits=3,rounder width=12 bits=4 signed=true,rounder width=61 bits=58 signed=true,converter,converter to=e4m3,converter from=fp16 to=e5m2fnuz saturate=true,"
            + "converter from=e4m3 to=e2m1,converter from=e5m2 to=fp16,converter to=ieee-e8m22,mx,mx from=bf16 to=e2m1 scale-rule=ocp,mx to=int8,nvfp4,nvfp4 from=fp16 scale-rule=nearest,converter to=int8,converter from=bf16 to=uint16,converter to=e4m3fnuz}"
            + SCHEMES
            + " length={1,8} {lanes=1,lanes=2 channels=3}");
  }

  @ParameterizedTest
  @MethodSource("designs")
  void onCornersAndAwkwardSamples(String line) {
    Design design = Designs.of(line);
    Behaviour.Reference plain = design.reference();
    Behaviour.Reference quick = design.behaviour().quickModel(design.randomBits().supply());
    int count = line.matches("(mx|nvfp4) .*") ? 200 : 6000;
    Stimulus stimulus = design.behaviour().stimulus(new SplittableRandom(1), count);
    for (int index = 0; index < count; index++) {
      Operation operation = stimulus.get();
      long[] wanted = plain.answer(operation);
      long[] given = quick.answer(operation);
      if (!Arrays.equals(given, wanted)) {
        assertThat(given).as("for %s", Arrays.toString(operation.input(0))).isEqualTo(wanted);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"stochastic", "systematic", "dither", "feedback", "nearest-even"})
  void aMatrixEnginesStoreRoundsAsTheReferenceDoes(String scheme) {
    RounderSpec spec = RounderSpec.of(Parameters.ROUNDING.parser().apply(scheme), 11, 3, 12);
    long[] samples = new SplittableRandom(1).longs(12, 0, 1 << 11).toArray();
    RounderModel plain = new RounderModel(spec);
    assertThat(
            new DrawGroupRounding(spec, RandomSupply.seeded(spec.seed(), spec.lfsrBits()), 0)
                .round(samples))
        .containsExactly(Arrays.stream(samples).map(plain::round).toArray());
  }

  /** With N = 4, a draw group now and then draws the factor 0, twice in a row too. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "scheme=stochastic lanes=6",
        "order=nested length=8 lanes=6",
        "order=shuffled length=4",
        "order=stride length=3",
        "scheme=dither order=nested length=4 channels=port",
        "scheme=dither length=1"
      })
  void onePassIsWhatTheReferenceGivesInThatPass(String options) {
    Design design = Designs.of("converter to=e2m1 channels=5 seed=3 " + options);
    Conversion conversion = design.conversion();
    ConversionModel plain = new ConversionModel(conversion);
    SplittableRandom random = new SplittableRandom(1);
    for (int pass = 0; pass < 160; pass++) {
      Function<long[], ConversionModel.Results> quick =
          FloatKernel.ofPass(conversion, pass, 5).onCodes();
      for (int beat = 0; beat < 5; beat++) {
        long[] x =
            random.doubles(conversion.size(), -6, 6).mapToLong(FloatFormat.FP32::encode).toArray();
        assertThat(quick.apply(x).codes())
            .as("pass %s", pass)
            .isEqualTo(plain.convert(x, beat / 4).codes());
      }
    }
  }
}
