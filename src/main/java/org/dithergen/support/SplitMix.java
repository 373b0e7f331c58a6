package org.dithergen.support;

/** SplitMix64, which hashes seeds. */
public final class SplitMix {
  /** Its increment. */
  public static final long GAMMA = 0x9e3779b97f4a7c15L;

  /** Its two multipliers. */
  public static final long MIX_1 = 0xbf58476d1ce4e5b9L;

  public static final long MIX_2 = 0x94d049bb133111ebL;

  private SplitMix() {}

  /** Its output function. */
  public static long mix(long value) {
    long z = (value ^ (value >>> 30)) * MIX_1;
    z = (z ^ (z >>> 27)) * MIX_2;
    return z ^ (z >>> 31);
  }
}
