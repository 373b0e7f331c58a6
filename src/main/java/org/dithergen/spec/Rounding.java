package org.dithergen.spec;

import org.dithergen.Internal;

/** How a sample is rounded to k bits. */
public enum Rounding {
  /** To the nearest integer, halves up: biased. */
  NEAREST,
  /** Up with a chance equal to the fraction, independently for each sample. */
  STOCHASTIC,
  /** Up where the fraction's dither frame has a 1 at the sample's index. */
  DITHER,
  /** Up where the sample's index plus a uniform fraction is below N times the sample's fraction. */
  SYSTEMATIC,
  /** To the nearest integer, halves to the even one: biased, but not by its ties. */
  NEAREST_EVEN,
  /**
   * Up where the running sum of the draw group's fractions, from a uniform start, passes an
   * integer.
   */
  FEEDBACK,
  /** Never away from zero: plain truncation of the magnitude, which is biased. */
  TOWARD_ZERO;

  /** Whether the scheme draws random bits at all. */
  @Internal
  public boolean isRandom() {
    return switch (this) {
      case STOCHASTIC, DITHER, SYSTEMATIC, FEEDBACK -> true;
      case NEAREST, NEAREST_EVEN, TOWARD_ZERO -> false;
    };
  }

  /** Whether a result can be larger in size than its sample. */
  @Internal
  public boolean canRoundAway() {
    return switch (this) {
      case TOWARD_ZERO -> false;
      case NEAREST, NEAREST_EVEN, STOCHASTIC, DITHER, SYSTEMATIC, FEEDBACK -> true;
    };
  }

  /** Whether a sample's fraction changes the decisions that follow it. */
  @Internal
  public boolean carries() {
    return switch (this) {
      case FEEDBACK -> true;
      case NEAREST, NEAREST_EVEN, TOWARD_ZERO, STOCHASTIC, DITHER, SYSTEMATIC -> false;
    };
  }

  /** Whether each sample of a draw group gets an index, so that the scheme has an {@link Order}. */
  @Internal
  public boolean hasIndices() {
    return switch (this) {
      case DITHER, SYSTEMATIC -> true;
      case NEAREST, NEAREST_EVEN, TOWARD_ZERO, STOCHASTIC, FEEDBACK -> false;
    };
  }
}
