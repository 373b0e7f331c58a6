package org.dithergen.study;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.function.Sinc;
import org.apache.commons.math3.util.MathArrays;
import org.dithergen.run.FilterFeed;
import org.dithergen.run.FilterWeights;
import org.dithergen.signal.Filter;
import org.dithergen.signal.Stencil;

/** The weights and the samples that a study of a filter uses where the user gives none. */
public final class FilterSignals {
  /** The samples in a period of the slow tone. No whole number, so that its codes do not repeat. */
  private static final double SLOW_PERIOD = 500.3;

  private static final double TONE_LEVEL = 0.9;

  private FilterSignals() {}

  /**
   * A low-pass filter with a gain of 1, by a Hamming window.
   *
   * @param cutoff as a share of the sample rate
   */
  public static double[] lowPass(int taps, double cutoff) {
    double[] weights = new double[taps];
    Arrays.setAll(
        weights,
        tap -> {
          double time = tap - (taps - 1) / 2.0;
          return new Sinc(true).value(2 * cutoff * time)
              * (0.54 + 0.46 * Math.cos(2 * Math.PI * time / Math.max(1, taps - 1)));
        });
    return MathArrays.normalizeArray(weights, 1);
  }

  /** A low-pass filter, or for pictures Gaussian kernels whose squares add up to about 1/4. */
  static FilterWeights usualWeights(Stencil stencil) {
    if (!stencil.isOfPictures()) {
      return FilterWeights.of(
          "a low-pass filter to a tenth of the sample rate", lowPass(stencil.size(), 0.1));
    }
    Random random = new Random(1);
    double spread = 0.5 / Math.sqrt(stencil.terms());
    return FilterWeights.of(
        "random kernels",
        DoubleStream.generate(() -> Math.max(-1, Math.min(1, spread * random.nextGaussian())))
            .limit(stencil.weights())
            .toArray());
  }

  /** Uniform over the whole range. */
  public static List<FilterFeed.Pixel> noise(Filter filter, int count) {
    SplittableRandom random = new SplittableRandom(1);
    return sampled(filter, count, time -> random.nextDouble(-1, 1));
  }

  public static List<FilterFeed.Pixel> slowTone(Filter filter, int count) {
    return tone(filter, count, 1 / SLOW_PERIOD);
  }

  /** Given its frequency as a share of the sample rate. */
  static List<FilterFeed.Pixel> tone(Filter filter, int count, double frequency) {
    return sampled(filter, count, time -> TONE_LEVEL * Math.cos(2 * Math.PI * frequency * time));
  }

  /** The gain that results show at a tone's frequency, given whole periods of them. */
  static double gain(double[] results, double frequency) {
    double even = 0;
    double odd = 0;
    for (int time = 0; time < results.length; time++) {
      even += results[time] * Math.cos(2 * Math.PI * frequency * time);
      odd += results[time] * Math.sin(2 * Math.PI * frequency * time);
    }
    return 2 * Math.hypot(even, odd) / results.length / TONE_LEVEL;
  }

  private static List<FilterFeed.Pixel> sampled(
      Filter filter, int count, IntToDoubleFunction signal) {
    long size = (long) filter.lanes() * filter.stencil().inputs();
    return IntStream.range(0, count)
        .mapToObj(
            time ->
                FilterFeed.Pixel.of(
                    false,
                    DoubleStream.generate(() -> signal.applyAsDouble(time)).limit(size).toArray()))
        .toList();
  }
}
