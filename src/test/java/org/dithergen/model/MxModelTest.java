package org.dithergen.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dithergen.catalog.contract.ConverterCalculation;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.floating.FloatDefinitions;
import org.dithergen.spec.ConverterSpec;
import org.dithergen.spec.FixedFormat;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.MxSpec;
import org.dithergen.spec.Rounding;
import org.dithergen.spec.ScaleRule;
import org.dithergen.testing.FloatOracle;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The MX model against exact arithmetic, and against what the docs say of it. */
class MxModelTest {
  private static MxSpec spec(FloatFormat from, FloatFormat to, Rounding scheme, ScaleRule rule) {
    return new MxSpec(ConverterSpec.of(from, to, scheme), rule);
  }

  private static long[] block(double first, double others) {
    return IntStream.range(0, 32)
        .mapToLong(i -> FloatFormat.FP32.encode(i == 0 ? first : others))
        .toArray();
  }

  @ParameterizedTest
  @CsvSource({
    "fp32,e4m3,8",
    "fp32,e5m2,15",
    "bf16,e2m3,2",
    "fp16,e3m2,4",
    "bf16,e2m1,2",
    "e4m3,e2m1,2",
    "e5m2fnuz,e4m3,8",
    "e4m3,e4m3,8",
    "e2m1,e5m2,15"
  })
  void everyBlockIsAsItsRuleSays(String source, String target, int topExponent) {
    FloatOracle from = new FloatOracle((FloatFormat) FloatDefinitions.FROM.parser().apply(source));
    FloatOracle to = new FloatOracle((FloatFormat) FloatDefinitions.FROM.parser().apply(target));
    for (ScaleRule rule : List.of(ScaleRule.OCP, ScaleRule.NO_CLIP)) {
      MxSpec spec = spec(from.format, to.format, Rounding.NEAREST_EVEN, rule);
      MxModel model = new MxModel(spec);
      Supplier<Operation> stimulus =
          new ConverterCalculation(spec.conversion()).stimulus(new SplittableRandom(1), 150);
      for (int count = 0; count < 150; count++) {
        long[] x = stimulus.get().input(0);
        assertThat(model.convert(x))
            .as("%s of %s", rule, Arrays.toString(x))
            .isEqualTo(expected(from, to, rule, topExponent, x));
      }
    }
  }

  private static MxModel.Block expected(
      FloatOracle from, FloatOracle to, ScaleRule rule, int topExponent, long[] x) {
    if (Arrays.stream(x).anyMatch(code -> from.isNan(code) || from.isInfinite(code))) {
      return new MxModel.Block(255, Collections.nCopies(32, 0L));
    }
    BigInteger greatest =
        from.size(Arrays.stream(x).map(code -> code % from.sign).max().orElseThrow());
    int exponent =
        IntStream.rangeClosed(-127, 127)
            .filter(
                tried ->
                    rule == ScaleRule.OCP
                        ? greatest.bitLength() - 1 - FloatOracle.POINT - topExponent <= tried
                        : greatest.compareTo(to.size(to.largest).shiftLeft(tried)) <= 0)
            .findFirst()
            .orElseThrow();
    return new MxModel.Block(
        exponent + 127,
        Arrays.stream(x)
            .mapToObj(
                code -> {
                  FloatOracle.Between place =
                      to.locate(from.size(code % from.sign).shiftRight(exponent));
                  return to.code(
                      code >= from.sign,
                      place.floor() + (FloatOracle.goesUp(Rounding.NEAREST_EVEN, place) ? 1 : 0),
                      true);
                })
            .toList());
  }

  @ParameterizedTest
  @CsvSource({
    "OCP,0,-0.0,0,0,8",
    "NO_CLIP,0,-0.0,0,0,8",
    "OCP,0x1p-127,0x1p-128,0,2,1",
    "OCP,0x1p-149,0x1p-140,0,0,0",
    "OCP,Infinity,-1,255,0,0",
    "NO_CLIP,NaN,-1,255,0,0",
    "OCP,7.9,1,127,7,2",
    "NO_CLIP,7.9,1,128,6,1",
    "NO_CLIP,6,1,127,7,2",
    "NO_CLIP,3.4e38,0,253,6,0"
  })
  void specialBlocksAreAsDocumented(
      ScaleRule rule, double first, double others, int scale, long firstCode, long otherCode) {
    MxModel.Block block =
        new MxModel(spec(FloatFormat.FP32, FloatFormat.E2M1, Rounding.NEAREST_EVEN, rule))
            .convert(block(first, others));
    assertThat(block.scale()).isEqualTo(scale);
    assertThat(block.elements().subList(0, 2)).containsExactly(firstCode, otherCode);
  }

  @ParameterizedTest
  @CsvSource({"OCP,0.0045,0.0075", "NO_CLIP,-0.0015,0.0015"})
  void clippingShrinksEvenAnUnbiasedRounding(ScaleRule rule, double least, double most) {
    MxModel model =
        new MxModel(spec(FloatFormat.FP32, FloatFormat.E2M1, Rounding.SYSTEMATIC, rule));
    SplittableRandom random = new SplittableRandom(1);
    double before = 0;
    double after = 0;
    for (int count = 0; count < 5000; count++) {
      double[] values = DoubleStream.generate(random::nextGaussian).limit(32).toArray();
      MxModel.Block block =
          model.convert(Arrays.stream(values).mapToLong(FloatFormat.FP32::encode).toArray());
      before += Arrays.stream(values).map(Math::abs).sum();
      after +=
          block.elements().stream()
                  .mapToDouble(code -> Math.abs(FloatFormat.E2M1.decode(code)))
                  .sum()
              * MxSpec.scale(block.scale());
    }
    assertThat(1 - after / before).isBetween(least, most);
  }

  /** The elements are in steps of 2^-6, and a scale of 2^127 is the last. */
  @ParameterizedTest
  @CsvSource({
    "OCP,NEAREST_EVEN,1.5,-0.0234375,127,96,-2",
    "OCP,NEAREST,1.5,-0.0234375,127,96,-1",
    "OCP,TOWARD_ZERO,1.999,-1.999,127,127,-127",
    "OCP,NEAREST_EVEN,1.999,-1.999,127,127,-128",
    "NO_CLIP,NEAREST_EVEN,1.999,-1,128,64,-32",
    "NO_CLIP,NEAREST_EVEN,1.984375,-1,127,127,-64",
    "NO_CLIP,NEAREST_EVEN,3.4e38,0,254,127,0",
    "NO_CLIP,NEAREST_EVEN,0x1p-133,-0.0,0,1,0",
    "OCP,NEAREST_EVEN,NaN,-1,255,0,0"
  })
  void integersAreTwosComplement(
      ScaleRule rule,
      Rounding scheme,
      double first,
      double others,
      int scale,
      long firstCode,
      long otherCode) {
    MxModel.Block block =
        new MxModel(
                new MxSpec(ConverterSpec.of(FloatFormat.FP32, FixedFormat.signed(8), scheme), rule))
            .convert(block(first, others));
    assertThat(block.scale()).isEqualTo(scale);
    assertThat(block.elements()).startsWith(firstCode, otherCode);
  }
}
