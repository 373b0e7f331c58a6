package org.dithergen.model;

import java.util.OptionalDouble;

/**
 * The mean and variance of a count, in pulses, for ideal random bits and an untruncated δ.
 *
 * @param variance absent where no closed form is known
 */
public record Moments(double mean, OptionalDouble variance) {
  static Moments of(double mean, double variance) {
    return new Moments(mean, OptionalDouble.of(variance));
  }

  static Moments meanOnly(double mean) {
    return new Moments(mean, OptionalDouble.empty());
  }
}
