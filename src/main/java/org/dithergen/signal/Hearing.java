package org.dithergen.signal;

import java.util.Arrays;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.dithergen.spec.Limits;

/**
 * How much noise is heard at each frequency, and the filter that leaves least to hear. It uses
 * StrictMath, so that every Java gives the same taps.
 */
public final class Hearing {
  /** The sample rates that the filter is fitted for, in Hz. */
  public static final int LEAST_RATE = 32_000;

  public static final int MOST_RATE = 192_000;

  /** More taps gain less than a decibel at any rate. */
  private static final int TAPS = 12;

  private static final int TAP_BITS = 10;

  private static final int FREQUENCIES = 4096;

  /** ITU-R 468 counts in the fit at -24 dB, and keeps noise out of the octave above 8 kHz. */
  private static final double SHARE_OF_468 = 0.004;

  /** No frequency counts for less than one that is heard from 40 dB on. That limits the total. */
  private static final double FLOOR = 1e-4;

  private Hearing() {}

  /**
   * The weight of noise power under the threshold of hearing, by the formula in Terhardt,
   * "Calculating virtual pitch". It is 1 where the threshold is 0 dB.
   */
  public static double thresholdWeight(double hertz) {
    double f = hertz / 1000;
    double decibels =
        3.64 * StrictMath.pow(f, -0.8)
            - 6.5 * StrictMath.exp(-0.6 * (f - 3.3) * (f - 3.3))
            + 0.001 * f * f * f * f;
    return StrictMath.pow(10, -decibels / 10);
  }

  /** The weight of noise power under ITU-R BS.468-4, which is 1 at 1 kHz. */
  public static double itu468Weight(double hertz) {
    return network(hertz) / network(1000);
  }

  /** The power response of that standard's network, apart from a factor. */
  private static double network(double f) {
    double square = f * f;
    double real =
        ((-4.737338981378384e-24 * square + 2.043828333606125e-15) * square - 1.363894795463638e-7)
                * square
            + 1;
    double imaginary =
        ((1.306612257412824e-19 * square - 2.118150887518656e-11) * square + 5.559488023498642e-4)
            * f;
    return square / (real * real + imaginary * imaginary);
  }

  /** The least weighted noise comes from the taps that best predict a signal with that spectrum. */
  public static Taps fit(int rate) {
    Limits.require("rate", rate, LEAST_RATE, MOST_RATE);
    double[] correlation = new double[TAPS + 1];
    for (int bin = 0; bin < FREQUENCIES; bin++) {
      double cycles = (bin + 0.5) / (2 * FREQUENCIES);
      double weight =
          thresholdWeight(cycles * rate) + SHARE_OF_468 * itu468Weight(cycles * rate) + FLOOR;
      for (int lag = 0; lag <= TAPS; lag++) {
        correlation[lag] += weight * StrictMath.cos(2 * Math.PI * cycles * lag);
      }
    }
    double[][] matrix = new double[TAPS][TAPS];
    for (int row = 0; row < TAPS; row++) {
      for (int column = 0; column < TAPS; column++) {
        matrix[row][column] = correlation[Math.abs(row - column)];
      }
    }
    return Taps.nearest(
        new CholeskyDecomposition(MatrixUtils.createRealMatrix(matrix))
            .getSolver()
            .solve(MatrixUtils.createRealVector(Arrays.copyOfRange(correlation, 1, TAPS + 1)))
            .toArray(),
        TAP_BITS);
  }
}
