package org.dithergen.blocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.run.Engine;
import org.dithergen.signal.Hearing;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Nightly;
import org.dithergen.testing.PortDriver;
import org.dithergen.testing.RounderRtl;
import org.dithergen.testing.Slow;
import org.dithergen.testing.Spectra;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The shaper's RTL against the mathematics. */
@Slow
class ShaperTest {
  private static final int ONE = 256;
  private static final int SAMPLES = 1 << 18;

  /**
   * Silence, constants, and tones from under a step to half of full scale; -60 dBFS is 33 steps.
   */
  private static final List<IntToDoubleFunction> SIGNALS =
      List.of(
          i -> 0,
          i -> 0.5,
          i -> -7.25,
          i -> 1.0 / ONE,
          tone(0.3),
          tone(1.5),
          tone(32.7),
          tone(16_000));

  private static IntToDoubleFunction tone(double steps) {
    return i -> steps * Math.sin(2 * Math.PI * i / 48);
  }

  private static double[] errors(RounderRtl rtl, int count, IntToDoubleFunction signal) {
    long[] x =
        IntStream.range(0, count)
            .mapToLong(i -> Math.round(ONE * signal.applyAsDouble(i)))
            .toArray();
    int[] results = rtl.round(count, (beat, lane) -> x[beat])[0];
    return IntStream.range(0, count).mapToDouble(i -> results[i] - (double) x[i] / ONE).toArray();
  }

  private static double[] power(double[] errors) {
    return Spectra.power(errors, 512, i -> Math.pow(Math.sin(Math.PI * i / 512), 2));
  }

  @ParameterizedTest
  @CsvSource({"0, 0.25, 0", "2, 1.5, -23", "4, 17.5, -42"})
  void eachOrderHasItsNoiseOnAnySignalAndNoSpur(int order, double variance, double lowestEighth) {
    try (RounderRtl rtl = new RounderRtl("shaper", "shaping=" + order)) {
      for (IntToDoubleFunction signal : SIGNALS) {
        double[] errors = errors(rtl, SAMPLES, signal);
        assertThat(StatUtils.variance(errors)).isCloseTo(variance, withinPercentage(2));
        assertThat(StatUtils.mean(errors)).isCloseTo(0, within(0.004));
        double[] power = power(errors);
        assertThat(10 * Math.log10(StatUtils.mean(power, 0, 33) / 0.25))
            .isCloseTo(lowestEighth, within(0.8));
        for (int bin = 12; bin < power.length; bin++) {
          double expected = 0.25 * Math.pow(2 * Math.sin(Math.PI * bin / 512), 2 * order);
          assertThat(power[bin] / expected).as("bin %d", bin).isBetween(0.7, 1.4);
        }
      }
    }
  }

  @Nightly
  @ParameterizedTest
  @CsvSource({"1, 0.5, -13", "3, 5, -33"})
  void soHaveTheOddOnes(int order, double variance, double lowestEighth) {
    eachOrderHasItsNoiseOnAnySignalAndNoSpur(order, variance, lowestEighth);
  }

  /** With few bits to drop, plain sums of two words would be off in both. */
  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void overAllDrawsTheMeanIsExactAndTheVarianceAQuarter(int dropped) {
    int draws = 2 << (2 * dropped);
    try (PortDriver rtl = new PortDriver("shaper entropy=port bits=4 width=" + (4 + dropped))) {
      for (int x = -(1 << dropped); x < 1 << dropped; x++) {
        for (int draw = 0; draw < draws; draw++) {
          rtl.entropy(BigInteger.valueOf(draw));
          rtl.send(x);
        }
        double exact = Math.scalb((double) x, -dropped);
        double[] errors =
            Arrays.stream(rtl.drain(0)).mapToDouble(result -> result - exact).toArray();
        assertThat(StatUtils.sum(errors)).isZero();
        assertThat(StatUtils.sumSq(errors)).isEqualTo(draws / 4.0);
      }
    }
  }

  @Test
  void highPassDitherTiltsItsOwnShareOfTheNoise() {
    try (RounderRtl rtl = new RounderRtl("shaper", "dither=highpass channels=2")) {
      double[] both = errors(rtl, 2 * SAMPLES, i -> 100.3 * Math.sin((i >> 1) * 0.77));
      double[] errors = IntStream.range(0, SAMPLES).mapToDouble(i -> both[2 * i]).toArray();
      double[] power = power(errors);
      assertThat(StatUtils.variance(errors)).isCloseTo(0.25, withinPercentage(2));
      assertThat(StatUtils.mean(power, 1, 16)).isCloseTo(1 / 12.0, withinPercentage(10));
      assertThat(StatUtils.mean(power, 240, 16)).isCloseTo(5 / 12.0, withinPercentage(10));
    }
  }

  /** Five channels take a RAM. All get the same samples, so only their dither can part them. */
  @Test
  void eachChannelIsShapedAloneAndClippingWindsNothingUp() {
    int channels = 5;
    int each = 100_000;
    try (RounderRtl rtl = new RounderRtl("shaper", "shaping=3 channels=" + channels)) {
      double[] all =
          errors(
              rtl,
              channels * each,
              i -> i / channels < 1000 ? 32_767.99 : i / channels < 2000 ? -32_768 : 0.4);
      assertThat(Arrays.stream(all)).allMatch(error -> Math.abs(error) <= 12);
      double[][] errors = new double[channels][each - 2000];
      for (int channel = 0; channel < channels; channel++) {
        int own = channel;
        Arrays.setAll(errors[own], i -> all[(2000 + i) * channels + own]);
        assertThat(StatUtils.variance(errors[own])).isCloseTo(5, withinPercentage(3));
        assertThat(Math.abs(StatUtils.sum(errors[own]))).as("the errors cancel").isLessThan(12);
        for (int other = 0; other < own; other++) {
          assertThat(new PearsonsCorrelation().correlation(errors[own], errors[other]))
              .isBetween(-0.02, 0.02);
        }
      }
    }
  }

  @Test
  void onlyASilentChannelIsMutedAndOnlyFromIts64thZeroOn() {
    long[] results;
    try (PortDriver rtl = new PortDriver("shaper shaping=4 channels=2 mute-silence=true")) {
      // The left channel has one sample in each 100 that is not 0, and the right has none that is.
      IntStream.range(0, 4000).forEach(i -> rtl.send(i % 100 == 10 ? 1 : 0).send(1));
      results = rtl.drain(0);
    }
    for (int place = 0; place < 100; place++) {
      int first = place;
      boolean heard =
          IntStream.range(0, 40).anyMatch(round -> results[2 * (100 * round + first)] != 0);
      assertThat(heard).as("place %d", place).isEqualTo(place >= 10 && place < 10 + 64);
      assertThat(IntStream.range(0, 40))
          .anyMatch(round -> results[2 * (100 * round + first) + 1] != 0);
    }
  }

  /** The shared multiplier gives the response of its taps, down to the depth of the notch. */
  @ParameterizedTest
  @CsvSource({"44100, 24", "96000, 18"})
  void theFilterForHearingHasTheResponseOfItsTaps(int rate, int width) {
    double[] taps = Hearing.fit(rate).weights();
    DoubleStream.Builder errors = DoubleStream.builder();
    Design design =
        Designs.of("shaper shaping=hearing channels=1 rate=" + rate + " width=" + width);
    Engine.VERILATOR.play(
        design,
        Collections.nCopies(SAMPLES / 2, new Operation(1, false, new long[] {0})).iterator(),
        outputs -> errors.add((double) outputs[0]));
    double[] power =
        Spectra.power(
            errors.build().toArray(), 1024, i -> Math.pow(Math.sin(Math.PI * i / 1024), 2));
    for (int bin = 2; bin < power.length; bin++) {
      Complex response = Complex.ONE;
      for (int i = 0; i < taps.length; i++) {
        response =
            response.subtract(
                ComplexUtils.polar2Complex(1, -2 * Math.PI * bin * (i + 1) / 1024)
                    .multiply(taps[i]));
      }
      assertThat(power[bin] / (0.25 * Math.pow(response.abs(), 2)))
          .as("bin %d", bin)
          .isBetween(0.6, 1.6);
    }
  }
}
