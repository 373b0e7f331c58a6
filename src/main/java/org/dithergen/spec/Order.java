package org.dithergen.spec;

/** The order in which the samples of a draw group get the indices 0..N-1. */
public enum Order {
  /**
   * By a fixed stride from a random offset: for any N, but a tone at that stride adds up errors.
   */
  STRIDE,
  /** By a random permutation, drawn afresh for each draw group. N must be a power of two. */
  SHUFFLED,
  /**
   * By a random permutation that spreads every aligned run of 2, 4, 8, ... samples evenly. N must
   * be a power of two.
   */
  NESTED
}
