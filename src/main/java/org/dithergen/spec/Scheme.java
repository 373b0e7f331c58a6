package org.dithergen.spec;

/** How a number becomes a frame of N pulses. */
public enum Scheme {
  /** Independent random pulses: unbiased, with an MSE of order 1/N. */
  STOCHASTIC,
  /** No random bits: biased, with an MSE of order 1/N². */
  DETERMINISTIC,
  /** Dither computing as Wu defines it: unbiased, with an MSE of order 1/N². */
  DITHER,
  /** Dither computing with one random draw a frame: exactly unbiased, smaller and more accurate. */
  SYSTEMATIC,
  /** A baseline: Sobol points with a random digital shift. Unbiased. */
  SOBOL
}
