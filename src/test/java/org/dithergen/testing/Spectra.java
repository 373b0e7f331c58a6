package org.dithergen.testing;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/** Spectra that owe nothing to the product's own. */
public final class Spectra {
  private Spectra() {}

  /**
   * The mean periodogram of frames of this length, up to half the rate. White noise has its
   * variance.
   */
  public static double[] power(double[] signal, int length) {
    return power(signal, length, i -> 1);
  }

  /** The same under a window. */
  public static double[] power(double[] signal, int length, IntToDoubleFunction window) {
    double[] weights = IntStream.range(0, length).mapToDouble(window).toArray();
    int frames = signal.length / length;
    double[] power = new double[length / 2 + 1];
    for (int frame = 0; frame < frames; frame++) {
      double[][] parts = new double[2][length];
      for (int i = 0; i < length; i++) {
        parts[0][i] = weights[i] * signal[frame * length + i];
      }
      FastFourierTransformer.transformInPlace(
          parts, DftNormalization.STANDARD, TransformType.FORWARD);
      Arrays.setAll(
          power, bin -> power[bin] + parts[0][bin] * parts[0][bin] + parts[1][bin] * parts[1][bin]);
    }
    double scale = frames * StatUtils.sumSq(weights);
    return Arrays.stream(power).map(sum -> sum / scale).toArray();
  }
}
