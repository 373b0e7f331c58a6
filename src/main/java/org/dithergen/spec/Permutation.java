package org.dithergen.spec;

import org.dithergen.Internal;
import org.dithergen.rounding.Strides;

/** The order σ in which an index counter visits 0..N-1. */
public final class Permutation {
  private final int length;
  private final int stride;
  private final boolean reversed;

  private Permutation(int length, int stride, boolean reversed) {
    this.length = Limits.length(length);
    this.stride = Strides.require(stride, length);
    this.reversed = reversed;
  }

  /** Returns σ(i) = i. */
  public static Permutation identity(int length) {
    return strided(length, 1);
  }

  /** Returns σ(i) = stride·i mod N, for a stride coprime to N. */
  public static Permutation strided(int length, int stride) {
    return new Permutation(length, stride, false);
  }

  /** Returns σ(i) = i with its bits reversed, for a power of two N. */
  public static Permutation bitReversal(int length) {
    if (Integer.bitCount(Limits.length(length)) != 1) {
      throw new SpecException(
          "bit reversal needs a power of two, not N = " + length + "; use a stride");
    }
    return new Permutation(length, 1, true);
  }

  /** Returns N. */
  public int length() {
    return length;
  }

  /** Returns the stride, which is 1 for the identity and for bit reversal. */
  @Internal
  public int stride() {
    return stride;
  }

  /** Returns whether the bits of the index are reversed. */
  @Internal
  public boolean isReversed() {
    return reversed;
  }
}
