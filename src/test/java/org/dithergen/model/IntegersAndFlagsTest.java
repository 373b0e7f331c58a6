package org.dithergen.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.FixedPoint;
import org.dithergen.catalog.contract.PortFormat;
import org.dithergen.catalog.contract.Stimulus;
import org.dithergen.number.Flag;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.ConverterSpec;
import org.dithergen.spec.FixedFormat;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Rounding;
import org.dithergen.testing.Designs;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The reference with integers and with flags, against Java's own arithmetic and the standard's
 * cases.
 */
class IntegersAndFlagsTest {
  private static final int SAMPLES = 3000;

  private static long[] samples(String line) {
    Stimulus stimulus = Designs.of(line).behaviour().stimulus(new SplittableRandom(1), SAMPLES);
    return LongStream.generate(() -> stimulus.get().input(0)[0]).limit(SAMPLES).toArray();
  }

  @Test
  void int64ToFp32IsJavasCast() {
    ConverterModel model =
        new ConverterModel(
            ConverterSpec.of(FixedFormat.signed(64), FloatFormat.FP32, Rounding.NEAREST_EVEN));
    for (long x : samples("converter from=int64 to=fp32")) {
      assertThat((int) model.convert(x)).as("%s", x).isEqualTo(Float.floatToRawIntBits((float) x));
    }
  }

  @Test
  void fp32ToInt64TowardZeroIsJavasCast() {
    ConverterModel model =
        new ConverterModel(
            ConverterSpec.of(FloatFormat.FP32, FixedFormat.signed(64), Rounding.TOWARD_ZERO));
    for (long x : samples("converter to=int64")) {
      assertThat(model.convert(x)).as("0x%x", x).isEqualTo((long) Float.intBitsToFloat((int) x));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "converter to=int8,0,-128,127",
    "converter to=uint64,0,0,18446744073709551615",
    "converter from=uint64 to=int8,0,-128,127",
    "rounder width=63 bits=60 signed=true,3,-576460752303423488,576460752303423487",
    "rounder width=63 bits=2,61,0,3"
  })
  void aFixedResultIsTheDecimalOneHeldToItsRange(
      String block, int point, BigInteger least, BigInteger most) {
    for (String scheme : List.of("nearest", "nearest-even", "toward-zero")) {
      Design design = Designs.of(block + " flags=true scheme=" + scheme);
      Calculation calculation = design.calculation("a test");
      PortFormat format = calculation.operands().get(0).format();
      Behaviour.Reference model = design.reference();
      for (long x :
          Arrays.stream(samples(block))
              .filter(code -> Double.isFinite(format.decode(code)))
              .toArray()) {
        BigDecimal value =
            format instanceof FixedPoint
                ? new BigDecimal(format.decimal(x)).divide(BigDecimal.valueOf(1L << point))
                : new BigDecimal(format.decode(x));
        BigInteger whole =
            (switch (scheme) {
                  case "nearest" ->
                      value.add(new BigDecimal("0.5")).setScale(0, RoundingMode.FLOOR);
                  case "nearest-even" -> value.setScale(0, RoundingMode.HALF_EVEN);
                  default -> value.setScale(0, RoundingMode.DOWN);
                })
                .toBigIntegerExact();
        BigInteger held = whole.max(least).min(most);
        assertThat(model.answer(calculation.operation(new long[] {x}, true)))
            .as("%s by %s", value, scheme)
            .containsExactly(held.longValue(), held.equals(whole) ? 0 : 1);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "to=fp16,1.5,1.5,",
    "to=fp16,1.0001,1,inexact",
    "to=fp16,65519,65504,inexact",
    "to=fp16,65520,Infinity,overflow inexact",
    "to=fp16 scheme=toward-zero,65535,65504,inexact",
    "to=fp16 scheme=toward-zero,65536,65504,overflow inexact",
    "to=fp16,0x1p-24,0x1p-24,",
    "to=fp16,0x1.fffp-15,0x1p-14,underflow inexact",
    "to=fp16,-1e-30,-0.0,underflow inexact",
    "to=fp16,0,0,",
    "to=fp16,-Infinity,-Infinity,",
    "to=fp16,NaN,NaN,",
    "to=fp16 saturate=true,Infinity,65504,invalid",
    "to=e4m3,Infinity,NaN,invalid",
    "to=e4m3,470,NaN,overflow inexact",
    "to=e2m1,NaN,6,invalid",
    "to=int8,NaN,0,saturated",
    "to=int8,-Infinity,-128,saturated",
    "to=int8,-128.4,-128,",
    "to=uint8,-0.4,0,",
    "to=uint8,-0.6,0,saturated",
    "from=int32 to=fp16,70000,Infinity,overflow inexact"
  })
  void flagsAreAsTheStandardHasThem(
      String options, double sample, double result, @Nullable String flags) {
    Design design = Designs.of("converter flags=true scheme=nearest-even " + options);
    Calculation block = design.calculation("a test");
    long[] row =
        design.reference().answer(block.operation(block.nearest(new double[] {sample}), true));
    assertThat(Double.valueOf(block.value(row, 0))).isEqualByComparingTo(result);
    assertThat(
            IntStream.range(1, row.length)
                .filter(place -> row[place] == 1)
                .mapToObj(place -> block.protocol().output().fields().get(place).port()))
        .containsExactly(flags == null ? new String[0] : flags.split(" "));
  }

  @Test
  void aSignallingNanIsInvalid() {
    Conversion conversion =
        ConverterSpec.of(FloatFormat.FP16, FloatFormat.FP32, Rounding.NEAREST).conversion();
    assertThat(new ConversionModel(conversion).convert(0x7c01).flags())
        .containsExactly(Set.of(Flag.INVALID));
  }

  /** The magnitudes' errors would not cancel here. */
  @Test
  void feedbackToIntegersKeepsTheSumOfSamplesOfBothSigns() {
    ConverterModel model =
        new ConverterModel(
            ConverterSpec.of(FloatFormat.FP16, FixedFormat.signed(8), Rounding.FEEDBACK));
    SplittableRandom random = new SplittableRandom(1);
    double error = 0;
    for (int index = 0; index < 256; index++) {
      long x = FloatFormat.FP16.encode(Math.copySign(random.nextDouble(1, 100), random.nextInt()));
      error += (double) model.convert(x) - FloatFormat.FP16.decode(x);
      assertThat(Math.abs(error)).isLessThan(1);
    }
  }
}
