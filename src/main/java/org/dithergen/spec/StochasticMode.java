package org.dithergen.spec;

/** How a fraction is cut to the R bits that meet the random ones: the three rules of IEEE P3109. */
public enum StochasticMode {
  /** Its lower bits are dropped, which biases results down by about 2^-(R+1) steps. */
  A,
  /** It is rounded to nearest, halves up. */
  B,
  /** It is rounded to nearest, halves to even, so that uniform fractions get no bias. */
  C
}
