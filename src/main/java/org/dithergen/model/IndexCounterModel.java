package org.dithergen.model;

import org.dithergen.random.Precision;
import org.dithergen.spec.Permutation;

/** The indices that an index counter gives after a reset. */
public final class IndexCounterModel {
  private final Permutation permutation;
  private long count;

  /** Models the counter. */
  public IndexCounterModel(Permutation permutation) {
    this.permutation = permutation;
  }

  /** Returns σ(i mod N), where i counts the calls so far. */
  public int next() {
    int length = permutation.length();
    long i = count++ % length;
    return (int)
        (permutation.isReversed()
            ? Long.reverse(i) >>> (Long.SIZE - Precision.indexBits(length))
            : i * permutation.stride() % length);
  }
}
