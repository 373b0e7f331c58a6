package org.dithergen.spec;

import org.dithergen.Internal;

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
  SOBOL;

  /** Whether the scheme draws random bits at all. */
  @Internal
  public boolean isRandom() {
    return switch (this) {
      case STOCHASTIC, DITHER, SYSTEMATIC, SOBOL -> true;
      case DETERMINISTIC -> false;
    };
  }

  /** Whether every pulse is a draw of its own, so that unary and spread frames are alike. */
  @Internal
  public boolean hasIndependentPulses() {
    return switch (this) {
      case STOCHASTIC -> true;
      case DETERMINISTIC, DITHER, SYSTEMATIC, SOBOL -> false;
    };
  }

  /** Whether a frame has random slots with the chance δ, which is a quotient. */
  @Internal
  public boolean hasDelta() {
    return switch (this) {
      case DITHER -> true;
      case STOCHASTIC, DETERMINISTIC, SYSTEMATIC, SOBOL -> false;
    };
  }

  /** Whether a spread frame's only draw is a W-bit phase, which two operands can share. */
  @Internal
  public boolean sharesPhases() {
    return switch (this) {
      case SYSTEMATIC -> true;
      case STOCHASTIC, DETERMINISTIC, DITHER, SOBOL -> false;
    };
  }
}
