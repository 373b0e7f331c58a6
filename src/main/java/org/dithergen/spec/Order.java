package org.dithergen.spec;

/** The order in which the samples of a draw group get the indices 0..N-1. */
public enum Order {
  /**
   * By a fixed stride from a random offset: for any N, but a tone at that stride adds up errors.
   */
  STRIDE,
  /** By a random permutation, drawn afresh for each draw group. N must be a power of two. */
  SHUFFLED
}
