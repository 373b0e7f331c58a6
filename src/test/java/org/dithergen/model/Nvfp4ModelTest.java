package org.dithergen.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.function.LongFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Stimulus;
import org.dithergen.spec.FloatFormat;
import org.dithergen.testing.Designs;
import org.dithergen.testing.FloatOracle;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** NVFP4's model against a search through all scales and elements, and against the docs. */
class Nvfp4ModelTest {
  private static final FloatOracle SCALES = new FloatOracle(FloatFormat.E4M3);
  private static final FloatOracle ELEMENTS = new FloatOracle(FloatFormat.E2M1);

  private static ConversionModel model(String options) {
    return new ConversionModel(Designs.of("nvfp4 " + options).conversion());
  }

  /** The code whose number lies nearest; of two, the even one. */
  private static long nearest(long largest, LongFunction<BigInteger> number, BigInteger wanted) {
    return LongStream.rangeClosed(0, largest)
        .boxed()
        .min(
            Comparator.comparing((Long code) -> number.apply(code).subtract(wanted).abs())
                .thenComparing(code -> code % 2))
        .orElseThrow();
  }

  private static BigInteger product(long element, long scale) {
    return ELEMENTS.size(element).multiply(SCALES.size(scale)).shiftRight(FloatOracle.POINT);
  }

  @ParameterizedTest
  @CsvSource({"fp32,nearest", "fp32,no-clip", "bf16,nearest", "fp16,no-clip", "e4m3,nearest"})
  void everyGroupIsAsItsRuleSays(String source, String rule) {
    Design design = Designs.of("nvfp4 scheme=nearest-even from=" + source + " scale-rule=" + rule);
    FloatOracle from = new FloatOracle((FloatFormat) design.conversion().from());
    ConversionModel model = new ConversionModel(design.conversion());
    Stimulus stimulus = design.behaviour().stimulus(new SplittableRandom(1), 400);
    for (int count = 0; count < 400; count++) {
      long[] x = stimulus.get().input(0);
      ConversionModel.Results results = model.convert(x);
      if (Arrays.stream(x).anyMatch(code -> from.isNan(code) || from.isInfinite(code))) {
        assertThat(results.scale()).isEqualTo(0x7f);
        assertThat(results.codes()).containsOnly(0);
        continue;
      }
      BigInteger greatest =
          from.size(Arrays.stream(x).map(code -> code % from.sign).max().orElseThrow());
      long scale =
          rule.equals("nearest")
              ? nearest(SCALES.largest, code -> product(7, code), greatest)
              : LongStream.range(0, SCALES.largest)
                  .filter(code -> product(7, code).compareTo(greatest) >= 0)
                  .findFirst()
                  .orElse(SCALES.largest);
      assertThat(results.scale()).as(Arrays.toString(x)).isEqualTo(scale);
      assertThat(results.codes())
          .as(Arrays.toString(x))
          .isEqualTo(
              Arrays.stream(x)
                  .map(
                      code ->
                          code / from.sign * ELEMENTS.sign
                              + nearest(7, own -> product(own, scale), from.size(code % from.sign)))
                  .toArray());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "nearest,0,-0.0,0,0,8",
    "nearest,0.005,-0.005,0,0,8",
    "no-clip,1e-40,0,1,0,0",
    "nearest,6.375,1.25,56,7,2",
    "no-clip,6.375,1.25,57,7,2",
    "nearest,7.125,-2,58,7,11",
    "no-clip,1e30,448,126,7,2",
    "no-clip,-Infinity,-1,127,0,0"
  })
  void specialGroupsAreAsDocumented(
      String rule, double first, double others, int scale, long firstCode, long otherCode) {
    ConversionModel.Results results =
        model("scheme=nearest-even scale-rule=" + rule)
            .convert(
                IntStream.range(0, 16)
                    .mapToLong(i -> FloatFormat.FP32.encode(i == 0 ? first : others))
                    .toArray());
    assertThat(results.scale()).isEqualTo(scale);
    assertThat(results.codes()).startsWith(firstCode, otherCode);
  }

  @ParameterizedTest
  @CsvSource({"nearest,0.48,0.54,0.9955,0.998", "no-clip,0,0,0.9988,1.0012"})
  void theStandardRuleClipsHalfOfAllGroups(
      String rule, double fewest, double most, double leastGain, double mostGain) {
    ConversionModel model = model("scheme=stochastic scale-rule=" + rule);
    SplittableRandom random = new SplittableRandom(1);
    int groups = 8000;
    int clipped = 0;
    double power = 0;
    double products = 0;
    for (int count = 0; count < groups; count++) {
      double[] x =
          DoubleStream.generate(() -> (float) random.nextGaussian(0, 400)).limit(16).toArray();
      ConversionModel.Results results =
          model.convert(Arrays.stream(x).mapToLong(FloatFormat.FP32::encode).toArray());
      double scale = FloatFormat.E4M3.decode(results.scale());
      clipped += Arrays.stream(x).anyMatch(value -> Math.abs(value) > 6 * scale) ? 1 : 0;
      for (int i = 0; i < x.length; i++) {
        power += x[i] * x[i];
        products += x[i] * scale * FloatFormat.E2M1.decode(results.codes()[i]);
      }
    }
    assertThat((double) clipped / groups).isBetween(fewest, most);
    assertThat(products / power).isBetween(leastGain, mostGain);
  }
}
