package org.dithergen.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HearingTest {
  /** Table 1 of ITU-R BS.468-4. */
  @ParameterizedTest
  @CsvSource({
    "31.5, -29.9",
    "100, -19.8",
    "1000, 0",
    "2000, 5.6",
    "6300, 12.2",
    "10000, 8.1",
    "12500, 0",
    "16000, -11.7",
    "20000, -22.2",
    "31500, -42.7"
  })
  void theWeightsAreTheStandards(double hertz, double decibels) {
    assertThat(10 * Math.log10(Hearing.itu468Weight(hertz))).isCloseTo(decibels, within(0.1));
  }

  @ParameterizedTest
  @CsvSource({"100, 22.95", "1000, 3.37", "3300, -4.98", "10000, 10.58", "16000, 65.93"})
  void theThresholdIsTerhardts(double hertz, double decibels) {
    assertThat(-10 * Math.log10(Hearing.thresholdWeight(hertz))).isCloseTo(decibels, within(0.01));
  }

  /** No filter can lower the mean of its response in dB, and one that raises it wastes noise. */
  @Test
  void atEveryRateTheFitIsOfLeastPhaseAndQuieterThanAtTheRatesBelow() {
    double before = 0;
    for (int rate = Hearing.LEAST_RATE; rate <= Hearing.MOST_RATE; rate += 8000) {
      double[] taps = Hearing.fit(rate).weights();
      double heard = 0;
      double plain = 0;
      double logarithms = 0;
      for (int bin = 0; bin < 2000; bin++) {
        double angle = Math.PI * (bin + 0.5) / 2000;
        double power =
            Math.pow(
                    1
                        - IntStream.range(0, taps.length)
                            .mapToDouble(i -> taps[i] * Math.cos(angle * (i + 1)))
                            .sum(),
                    2)
                + Math.pow(
                    IntStream.range(0, taps.length)
                        .mapToDouble(i -> taps[i] * Math.sin(angle * (i + 1)))
                        .sum(),
                    2);
        double weight = Hearing.thresholdWeight(angle / Math.PI * rate / 2);
        heard += power * weight;
        plain += weight;
        logarithms += Math.log(power);
      }
      assertThat(logarithms / 2000).isCloseTo(0, within(1e-6));
      double level = 10 * Math.log10(heard / plain);
      assertThat(level).as("at %d Hz", rate).isLessThan(Math.min(-8.5, before + 1));
      assertThat(10 * Math.log10(Hearing.fit(rate).gain())).isLessThan(16.5);
      before = level;
    }
  }
}
