package org.dithergen.model;

import java.util.OptionalDouble;
import org.dithergen.Internal;

/**
 * The mean and variance of a count, in pulses, for ideal random bits and an untruncated δ.
 *
 * @param variance absent where no closed form is known
 */
public record Moments(double mean, OptionalDouble variance) {
  static Moments of(double mean, double variance) {
    return new Moments(mean, OptionalDouble.of(variance));
  }

  /** The mean squared distance of the count from a number; NaN where the variance is not known. */
  @Internal
  public double squaredDistance(double from) {
    return variance.orElse(Double.NaN) + Math.pow(mean - from, 2);
  }

  /** Those of the count times a number. */
  @Internal
  public Moments times(double gain) {
    return new Moments(mean * gain, variance.stream().map(own -> own * gain * gain).findFirst());
  }

  static Moments meanOnly(double mean) {
    return new Moments(mean, OptionalDouble.empty());
  }
}
