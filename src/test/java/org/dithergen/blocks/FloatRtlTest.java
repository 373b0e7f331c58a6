package org.dithergen.blocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.floating.FloatDefinitions;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Rounding;
import org.dithergen.testing.FloatOracle;
import org.dithergen.testing.RounderRtl;
import org.dithergen.testing.Slow;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The floating-point blocks' RTL against the mathematics, with no model beside it. */
@Slow
class FloatRtlTest {
  @ParameterizedTest
  @CsvSource({"bf16,e4m3,a,8,false", "fp32,e4m3,c,20,true"})
  void theEntropyPortIsTheRulesWord(
      String source, String target, String mode, int bits, boolean saturate) {
    FloatOracle from = new FloatOracle((FloatFormat) FloatDefinitions.FROM.parser().apply(source));
    FloatOracle to = new FloatOracle((FloatFormat) FloatDefinitions.FROM.parser().apply(target));
    long[] inputs = from.inputs();
    List<FloatOracle.Between> places =
        Arrays.stream(inputs).mapToObj(x -> to.locate(from.size(x % from.sign))).toList();
    long[] turns =
        places.stream()
            .mapToLong(
                place -> place.leastWordUp(bits, Parameters.STOCHASTIC_MODE.parser().apply(mode)))
            .toArray();
    IntToLongFunction word =
        beat -> Math.max(0, Math.min((1L << bits) - 1, turns[beat / 2] - beat % 2));
    try (RounderRtl rtl =
        new RounderRtl(
            "converter",
            "from=%s to=%s scheme=stochastic entropy=port stochastic-mode=%s random-bits=%d saturate=%s"
                .formatted(source, target, mode, bits, saturate))) {
      int[] results = rtl.round(2 * inputs.length, (beat, lane) -> inputs[beat / 2], word)[0];
      assertThat(results)
          .isEqualTo(
              IntStream.range(0, results.length)
                  .map(
                      beat ->
                          (int)
                              to.convert(
                                  from,
                                  inputs[beat / 2],
                                  places.get(beat / 2),
                                  Rounding.STOCHASTIC,
                                  saturate,
                                  word.applyAsLong(beat) >= turns[beat / 2]))
                  .toArray());
    }
  }

  /** Each channel holds a constant, of either sign, from the subnormals to the top binade. */
  @ParameterizedTest
  @ValueSource(strings = {"systematic", "feedback"})
  void aBlockOfOneConstantSumsToWithinAStep(String scheme) {
    SplittableRandom random = new SplittableRandom(1);
    float[] constants = new float[50];
    for (int i = 0; i < constants.length; i++) {
      constants[i] = (float) Math.scalb(random.nextDouble(-1.7, 1.7), i % 19 - 10);
    }
    try (RounderRtl rtl =
        new RounderRtl(
            "converter", "to=e4m3 length=64 channels=50 random-bits=32 scheme=" + scheme)) {
      int[] results =
          rtl.round(64 * 50, (beat, lane) -> FloatFormat.FP32.encode(constants[beat % 50]))[0];
      for (int channel = 0; channel < constants.length; channel++) {
        int first = channel;
        double sum =
            IntStream.range(0, 64)
                .mapToDouble(place -> FloatFormat.E4M3.decode(results[first + 50 * place]))
                .sum();
        double step = Math.scalb(1.0, Math.max(-6, Math.getExponent(constants[channel])) - 3);
        assertThat(sum)
            .as("%s", constants[channel])
            .isCloseTo(64.0 * constants[channel], within(step));
      }
    }
  }
}
