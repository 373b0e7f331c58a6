package org.dithergen.expr;

import java.util.Arrays;
import org.dithergen.spec.Limits;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.SpecException;
import org.dithergen.spec.StreamSpec;

/**
 * A function of one operand as Bernstein polynomials, one on each of some equal segments of its
 * domain. Their coefficients are shares of the range, in whole steps of 2^-{@link Fraction#bits}
 * below 1.
 */
public final class Curve {
  /** The highest degree. The lattice has d(d+1)/2 nodes. */
  public static final int MOST_DEGREE = 12;

  /** The most segments. */
  private static final int MOST_SEGMENTS = 64;

  private final long[][] codes;
  private final int bits;
  private final Interval domain;
  private final Interval range;

  /** Rounds the coefficients, of which each segment has a row. */
  public Curve(double[][] coefficients, StreamSpec spec, Interval domain, Interval range) {
    this.bits = Fraction.bits(spec);
    this.domain = domain;
    this.range = range;
    segments(coefficients.length, spec);
    int degree = Limits.require("the degree", coefficients[0].length - 1, 1, MOST_DEGREE);
    codes = new long[coefficients.length][];
    Arrays.setAll(
        codes,
        segment -> {
          Limits.count("coefficients in each segment", coefficients[segment].length, degree + 1);
          return Arrays.stream(coefficients[segment]).mapToLong(this::rounded).toArray();
        });
  }

  /** Returns a number of segments if the top bits of an operand can choose among them. */
  public static int segments(int count, StreamSpec spec) {
    int most = (int) Math.min(MOST_SEGMENTS, 1L << spec.width());
    if (count < 1 || count > most || Integer.bitCount(count) != 1) {
      throw new SpecException(
          "with width %s, segments must be a power of two up to %s, not %s"
              .formatted(spec.width(), most, count));
    }
    return count;
  }

  private long rounded(double coefficient) {
    if (!(coefficient >= 0 && coefficient <= 1)) {
      throw new SpecException("a coefficient must lie in [0, 1], and " + coefficient + " does not");
    }
    return Math.min((1L << bits) - 1, Math.round(Math.scalb(coefficient, bits)));
  }

  /** What the operand's codes span. */
  public Interval domain() {
    return domain;
  }

  /** What the result's counts span. */
  public Interval range() {
    return range;
  }

  /** An operand is two's complement where the domain lies evenly about 0. */
  public Polarity polarity() {
    return domain.least() == -domain.greatest() ? Polarity.BIPOLAR : Polarity.UNIPOLAR;
  }

  /** How many polynomials there are. */
  public int segments() {
    return codes.length;
  }

  /** That of each polynomial. */
  public int degree() {
    return codes[0].length - 1;
  }

  /** A coefficient, in its steps. */
  public long code(int segment, int index) {
    return codes[segment][index];
  }

  /** The rounded coefficients. */
  public double[][] coefficients() {
    return Arrays.stream(codes)
        .map(
            row ->
                Arrays.stream(row).mapToDouble(code -> Math.scalb((double) code, -bits)).toArray())
        .toArray(double[][]::new);
  }

  /**
   * How a coefficient becomes pulses. It is known beforehand, so the dither scheme has no need to
   * sample it.
   */
  public static StreamSpec coefficientSpec(StreamSpec spec) {
    return StreamSpec.of(
        spec.scheme().hasDelta() ? Scheme.SYSTEMATIC : spec.scheme(),
        Fraction.bits(spec),
        spec.length());
  }

  /**
   * The exact value, from a share of the domain to one of the range, as a sum of Bernstein terms.
   */
  public double at(double share) {
    int segment = (int) Math.min(segments() - 1, share * segments());
    double[] terms = basis(degree(), share * segments() - segment);
    double sum = 0;
    for (int index = 0; index < terms.length; index++) {
      sum += terms[index] * (double) codes[segment][index];
    }
    return Math.scalb(sum, -bits);
  }

  /** The chance of each number of ones among so many pulses. */
  public static double[] basis(int degree, double chance) {
    double[] terms = new double[degree + 1];
    double ways = 1;
    for (int ones = 0; ones <= degree; ones++) {
      terms[ones] = ways * StrictMath.pow(chance, ones) * StrictMath.pow(1 - chance, degree - ones);
      ways = ways * (degree - ones) / (ones + 1);
    }
    return terms;
  }
}
