package org.dithergen.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dithergen.catalog.floating.FloatDefinitions;
import org.dithergen.spec.ConverterSpec;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Order;
import org.dithergen.spec.Rounding;
import org.dithergen.spec.SpecException;
import org.dithergen.spec.StochasticMode;
import org.dithergen.testing.FloatOracle;
import org.dithergen.testing.Nightly;
import org.dithergen.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The converter's model against exact arithmetic. */
class ConverterModelTest {
  private static final List<FloatFormat> FORMATS =
      Stream.concat(
              FloatFormat.NAMED.stream(),
              Stream.of(
                  FloatFormat.ieee(2, 1),
                  FloatFormat.ieee(4, 3),
                  FloatFormat.ieee(8, 10),
                  FloatFormat.ieee(3, 9)))
          .toList();

  private long word;

  private LongUnaryOperator model(ConverterSpec spec) {
    ConversionModel model =
        new ConversionModel(spec.conversion(), (stream, bits, rate) -> count -> word);
    return x -> model.convert(x).codes()[0];
  }

  private static Stream<Arguments> pairs(boolean wide) {
    return FORMATS.stream()
        .filter(from -> from.bits() > Byte.SIZE == wide)
        .flatMap(from -> FORMATS.stream().map(to -> Arguments.of(from, to)));
  }

  static Stream<Arguments> narrowPairs() {
    return pairs(false);
  }

  static Stream<Arguments> widePairs() {
    return pairs(true);
  }

  /** Each target once, from the wide sources in turn. */
  static Stream<Arguments> someWidePairs() {
    List<FloatFormat> wide = FORMATS.stream().filter(from -> from.bits() > Byte.SIZE).toList();
    return IntStream.range(0, FORMATS.size())
        .mapToObj(i -> Arguments.of(wide.get((i + 3) % wide.size()), FORMATS.get(i)));
  }

  @ParameterizedTest
  @CsvSource({
    "fp32,3.4028234663852886e38,-149",
    "bf16,3.3895313892515355e38,-133",
    "fp16,65504,-24",
    "e5m2,57344,-16",
    "e4m3,448,-9",
    "e5m2fnuz,57344,-17",
    "e4m3fnuz,240,-10",
    "e3m2,28,-4",
    "e2m3,7.5,-3",
    "e2m1,6,-1"
  })
  void aFormatHasItsPublishedRange(String name, double largest, int leastExponent) {
    FloatFormat format = (FloatFormat) FloatDefinitions.FROM.parser().apply(name);
    FloatOracle oracle = new FloatOracle(format);
    assertThat(format.largest())
        .isEqualTo(largest)
        .isEqualTo(Math.scalb(oracle.size(oracle.largest).doubleValue(), -FloatOracle.POINT));
    assertThat(format.decode(1))
        .isEqualTo(Math.scalb(1.0, leastExponent))
        .isEqualTo(Math.scalb(oracle.size(1).doubleValue(), -FloatOracle.POINT));
  }

  @Test
  void fp32IsJavasFloat() {
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 20_000; i++) {
      double value = Math.scalb(random.nextGaussian(), random.nextInt(-155, 131));
      long code = Integer.toUnsignedLong(Float.floatToRawIntBits((float) value));
      assertThat(FloatFormat.FP32.encode(value)).isEqualTo(code);
      assertThat(FloatFormat.FP32.decode(code)).isEqualTo((double) (float) value);
    }
  }

  @Test
  void aFormatHoldsAnotherJustIfNothingIsLost() {
    List<FloatOracle> small =
        FORMATS.stream()
            .filter(format -> format.bits() <= Byte.SIZE)
            .map(FloatOracle::new)
            .toList();
    for (FloatOracle from : small) {
      for (FloatOracle to : FORMATS.stream().map(FloatOracle::new).toList()) {
        boolean keepsAll =
            Arrays.stream(from.inputs())
                .allMatch(
                    x -> {
                      long result =
                          to.convert(
                              from,
                              x,
                              to.locate(from.size(x % from.sign)),
                              Rounding.NEAREST,
                              false,
                              false);
                      return from.isNan(x)
                          ? to.isNan(result)
                          : from.isInfinite(x)
                              ? to.isInfinite(result)
                              : !to.isNan(result)
                                  && !to.isInfinite(result)
                                  && to.size(result % to.sign).equals(from.size(x % from.sign));
                    });
        assertThat(to.format.holds(from.format))
            .as("%s to %s", from.format, to.format)
            .isEqualTo(keepsAll);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("narrowPairs")
  void everyInputOfANarrowFormatRoundsAsItShould(FloatFormat source, FloatFormat target) {
    check(source, target);
  }

  @Slow
  @ParameterizedTest
  @MethodSource("someWidePairs")
  void soDoesEveryInputOf16BitsAndEveryBoundaryOfMore(FloatFormat source, FloatFormat target) {
    check(source, target);
  }

  @Nightly
  @ParameterizedTest
  @MethodSource("widePairs")
  void soItDoesInEveryPair(FloatFormat source, FloatFormat target) {
    check(source, target);
  }

  /** Stochastic rounding is tried with the two words between which it must turn. */
  private void check(FloatFormat source, FloatFormat target) {
    FloatOracle from = new FloatOracle(source);
    FloatOracle to = new FloatOracle(target);
    List<BiConsumer<Long, FloatOracle.Between>> checks = new ArrayList<>();
    for (boolean saturate : List.of(false, true)) {
      for (Rounding scheme :
          List.of(Rounding.NEAREST, Rounding.NEAREST_EVEN, Rounding.TOWARD_ZERO)) {
        LongUnaryOperator model =
            model(ConverterSpec.of(source, target, scheme).withSaturation(saturate));
        checks.add(
            (x, place) ->
                require(
                    model.applyAsLong(x),
                    to.convert(from, x, place, scheme, saturate, FloatOracle.goesUp(scheme, place)),
                    x,
                    scheme));
      }
      for (StochasticMode mode : StochasticMode.values()) {
        int bits = saturate ? 2 : 8 + 12 * mode.ordinal();
        LongUnaryOperator model =
            model(
                ConverterSpec.of(source, target, Rounding.STOCHASTIC)
                    .withRandomBits(bits, mode)
                    .withSaturation(saturate));
        checks.add(
            (x, place) -> {
              long turn = place.leastWordUp(bits, mode);
              for (word = Math.max(0, turn - 1); word <= Math.min(turn, (1L << bits) - 1); word++) {
                require(
                    model.applyAsLong(x),
                    to.convert(from, x, place, Rounding.STOCHASTIC, saturate, word == turn),
                    x,
                    mode);
              }
            });
      }
    }
    for (long x : from.inputs()) {
      FloatOracle.Between place = to.locate(from.size(x % from.sign));
      checks.forEach(check -> check.accept(x, place));
    }
  }

  private static void require(long result, long expected, long x, Enum<?> how) {
    if (result != expected) {
      assertThat(result).as("0x%x by %s", x, how).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "464,false,448",
    "465,false,NaN",
    "465,true,448",
    "-Infinity,true,-448",
    "0.0009765625,false,0",
    "0.00098,false,0.001953125",
    "-1e-30,false,-0.0"
  })
  void overflowAndUnderflowAreJudgedAfterRounding(float value, boolean saturate, double result) {
    ConverterModel model =
        new ConverterModel(
            ConverterSpec.of(FloatFormat.FP32, FloatFormat.E4M3, Rounding.NEAREST_EVEN)
                .withSaturation(saturate));
    assertThat(
            Double.valueOf(FloatFormat.E4M3.decode(model.convert(FloatFormat.FP32.encode(value)))))
        .isEqualByComparingTo(result);
  }

  @Test
  void optionsMayBeSetInAnyOrderAndAreCheckedTogether() {
    ConverterSpec spec =
        ConverterSpec.of(FloatFormat.FP32, FloatFormat.BF16, Rounding.SYSTEMATIC).withLength(100);
    assertThatThrownBy(() -> new ConverterModel(spec))
        .isInstanceOf(SpecException.class)
        .hasMessageContaining("power of two");
    assertThat(new ConverterModel(spec.withOrder(Order.STRIDE)).convert(0x3f800000))
        .isEqualTo(0x3f80);
  }
}
