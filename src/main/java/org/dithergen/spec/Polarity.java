package org.dithergen.spec;

/** What operands and counts stand for. */
public enum Polarity {
  /** An unsigned X stands for X / 2^W in [0, 1), and a count for count / N. */
  UNIPOLAR,
  /** A two's-complement X stands for X / 2^(W-1) in [-1, 1), and a count for 2 count / N - 1. */
  BIPOLAR
}
