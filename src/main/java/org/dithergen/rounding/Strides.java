package org.dithergen.rounding;

import java.math.BigInteger;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.dithergen.spec.Limits;
import org.dithergen.spec.SpecException;

/**
 * The strides a and b with which the two operands of a sum walk through N indices. Small terms in
 * the continued fractions of a/N, b/N and (b/a mod N)/N keep neighbouring samples, and the two
 * operands of a product, from rounding the same way.
 */
public record Strides(int left, int right) {
  /** Only this many of the best single strides are paired. */
  private static final int CANDIDATES = 200;

  private static final int SUM_BITS = 21;
  private static final int STRIDE_BITS = 20;
  private static final Map<Integer, Strides> KNOWN = new ConcurrentHashMap<>();

  /** The pair with the smallest largest term, and of those the smallest sum of terms. */
  public static Strides of(int length) {
    return KNOWN.computeIfAbsent(Limits.length(length), Strides::search);
  }

  /** Returns the stride if it visits every index. */
  public static int require(int stride, int length) {
    Limits.require("stride", stride, 1, Math.max(1, length - 1));
    if (terms(stride, length) < 0) {
      throw new SpecException(
          "stride %s shares a factor with N = %s and would skip indices; try %s"
              .formatted(stride, length, of(length).left));
    }
    return stride;
  }

  private static Strides search(int length) {
    int[] candidates =
        IntStream.range(1, length)
            .mapToLong(stride -> terms(stride, length) << STRIDE_BITS | stride)
            .filter(key -> key >= 0)
            .sorted()
            .limit(CANDIDATES)
            .mapToInt(key -> (int) (key % (1 << STRIDE_BITS)))
            .toArray();
    Strides best = new Strides(1, 1);
    long least = Long.MAX_VALUE;
    for (int a : candidates) {
      long inverse = BigInteger.valueOf(a).modInverse(BigInteger.valueOf(length)).longValue();
      long own = terms(a, length);
      for (int b : candidates) {
        long score = both(own, both(terms(b, length), terms((int) (b * inverse % length), length)));
        if (score < least) {
          least = score;
          best = new Strides(a, b);
        }
      }
    }
    return best;
  }

  /** The largest term of stride/length above the sum of its terms; -1 unless they are coprime. */
  private static long terms(int stride, int length) {
    long score = 0;
    int whole = length;
    for (int part = stride; part > 0; ) {
      long term = whole / part;
      score = both(score, term << SUM_BITS | term);
      int rest = whole % part;
      whole = part;
      part = rest;
    }
    return whole == 1 ? score : -1;
  }

  private static long both(long a, long b) {
    long sums = (1L << SUM_BITS) - 1;
    return Math.max(a & ~sums, b & ~sums) + (a & sums) + (b & sums);
  }
}
