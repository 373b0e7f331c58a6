package org.dithergen.signal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.CombinatoricsUtils;

/**
 * The weights h_1, h_2, ... with which a shaper feeds its errors back.
 *
 * @param numerators each is a weight times 2^fractionBits
 */
public record Taps(List<Integer> numerators, int fractionBits) {
  /** The most that a filter may have. */
  public static final int MOST = 32;

  /** The greatest size of a weight. */
  public static final int LARGEST = 64;

  /** The most bits of a weight that lie behind its point. */
  public static final int FINEST_BITS = 12;

  /** Those that give the noise the response (1 - 1/z)^order. */
  public static Taps ofOrder(int order) {
    return nearest(
        IntStream.rangeClosed(1, order)
            .mapToDouble(
                i -> (i % 2 == 1 ? 1 : -1) * CombinatoricsUtils.binomialCoefficientDouble(order, i))
            .toArray(),
        0);
  }

  /** Rounds weights to so many bits, and drops the bits and the last weights that are 0. */
  public static Taps nearest(double[] weights, int bits) {
    int[] rounded =
        Arrays.stream(weights)
            .mapToInt(weight -> (int) Math.rint(Math.scalb(weight, bits)))
            .toArray();
    int count =
        IntStream.range(0, rounded.length).filter(i -> rounded[i] != 0).max().orElse(-1) + 1;
    int zeros =
        Integer.numberOfTrailingZeros(Arrays.stream(rounded).reduce(1 << bits, (a, b) -> a | b));
    return new Taps(
        Arrays.stream(rounded, 0, count).mapToObj(each -> each >> zeros).toList(), bits - zeros);
  }

  public int count() {
    return numerators.size();
  }

  public double[] weights() {
    return numerators.stream()
        .mapToDouble(each -> Math.scalb((double) each, -fractionBits))
        .toArray();
  }

  /** The sum of the sizes of the first so many numerators. */
  public long size(int first) {
    return numerators.stream().limit(first).mapToLong(Math::abs).sum();
  }

  /** By how much the filter multiplies the variance of white noise. */
  public double gain() {
    return 1 + StatUtils.sumSq(weights());
  }

  /** What is added to a weighted sum before its fraction is dropped. */
  public long half() {
    return (1L << fractionBits) / 2;
  }
}
