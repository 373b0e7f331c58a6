package org.dithergen.study;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
import org.apache.commons.math3.util.MathArrays;

/** The mean power spectrum of a signal, less its mean, under a Hann window. */
public final class Spectrum {
  /** The samples of a frame. */
  static final int LENGTH = 2048;

  /**
   * The variance of the error that plain triangular dither leaves, against which levels are given.
   */
  private static final double PLAIN = 0.25;

  /** So many bins on each side are a bin's surroundings. */
  private static final int AROUND = 8;

  /** Round-off in a bin that holds nothing would stretch a plot. */
  private static final double LEAST = 1e-7;

  private final double[] power = new double[LENGTH / 2 + 1];

  /** Of errors in steps. Frames overlap by half. */
  public Spectrum(double[] errors) {
    double mean = StatUtils.mean(errors);
    double[] window =
        IntStream.range(0, LENGTH)
            .mapToDouble(i -> Math.pow(Math.sin(Math.PI * i / LENGTH), 2))
            .toArray();
    int frames = errors.length / (LENGTH / 2) - 1;
    double scale = frames * StatUtils.sumSq(window);
    for (int frame = 0; frame < frames; frame++) {
      int first = frame * LENGTH / 2;
      double[][] parts = new double[2][LENGTH];
      Arrays.setAll(parts[0], i -> window[i] * (errors[first + i] - mean));
      FastFourierTransformer.transformInPlace(
          parts, DftNormalization.STANDARD, TransformType.FORWARD);
      Arrays.setAll(
          power,
          bin ->
              power[bin] + (parts[0][bin] * parts[0][bin] + parts[1][bin] * parts[1][bin]) / scale);
    }
  }

  private static double decibels(double ratio) {
    return 10 * Math.log10(Math.max(LEAST, ratio));
  }

  /** In dB over plain triangular dither, where each frequency in Hz has this weight. */
  public double weighted(int rate, DoubleUnaryOperator weight) {
    double[] weights =
        IntStream.range(0, power.length)
            .mapToDouble(bin -> weight.applyAsDouble((double) rate * bin / LENGTH))
            .toArray();
    return decibels(MathArrays.linearCombination(power, weights) / StatUtils.sum(weights) / PLAIN);
  }

  /** How far any bin stands over the median of its surroundings, in dB. */
  double spur() {
    return IntStream.range(AROUND, power.length)
        .mapToDouble(
            bin -> {
              // The spectrum is mirrored at half the rate.
              double[] around =
                  IntStream.rangeClosed(bin - AROUND, bin + AROUND)
                      .mapToDouble(near -> power[Math.min(near, LENGTH - near)])
                      .toArray();
              return decibels(power[bin]) - decibels(StatUtils.percentile(around, 50));
            })
        .max()
        .orElseThrow();
  }

  /** In dB over plain triangular dither, against kHz. */
  List<Plot.Point> points(int rate) {
    return IntStream.range(1, power.length)
        .mapToObj(
            bin ->
                new Plot.Point(
                    rate / 1000.0 * bin / LENGTH, Estimate.exact(decibels(power[bin] / PLAIN))))
        .toList();
  }
}
