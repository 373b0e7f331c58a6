package org.dithergen.catalog.stream;

import java.util.Optional;
import java.util.OptionalDouble;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.random.Precision;
import org.dithergen.spec.StreamSpec;

/** The errors that the schemes' frames can have, from which a block's bounds are put together. */
public final class StreamBounds {
  private StreamBounds() {}

  /**
   * Picks the scheme's bounds, in pulses.
   *
   * @param ditherBias what the finite precision of the dither scheme can cost
   * @param deterministic that scheme's worst error, which is also its worst bias
   * @param systematic that scheme's worst error
   */
  public static Bounds of(
      StreamSpec spec, double ditherBias, double deterministic, double systematic) {
    return switch (spec.scheme()) {
      case STOCHASTIC, SOBOL -> new Bounds("pulses", 0, OptionalDouble.empty());
      case DETERMINISTIC -> new Bounds("pulses", deterministic, OptionalDouble.of(deterministic));
      case DITHER -> new Bounds("pulses", ditherBias, OptionalDouble.empty());
      case SYSTEMATIC -> new Bounds("pulses", 0, OptionalDouble.of(systematic));
    };
  }

  /** δ is a quotient by at most N, cut off after some bits, and at most N trials use it. */
  public static double truncation(StreamSpec spec) {
    int bits = Precision.deltaBits(spec.width(), spec.length());
    return bits == 0 ? 0 : Math.scalb(spec.length() - 1.0, -bits);
  }

  /** Unless N is a power of two, the spreader's phase is not quite uniform. */
  static double phase(StreamSpec spec) {
    return Integer.bitCount(spec.length()) == 1
        ? 0
        : Math.scalb(1.0, -Precision.phaseBits(spec.width(), spec.length()));
  }

  /**
   * Why the exact bias of a product with a spread frame of this spec cannot be enumerated. A held
   * entropy word makes the sample's ones depend on each other, which only an exact phase evens out.
   */
  static Optional<String> biasObstacle(StreamSpec spec) {
    boolean samples =
        spec.scheme().hasDelta() && Precision.deltaBits(spec.width(), spec.length()) > 0;
    return samples && Integer.bitCount(spec.length()) != 1
        ? Optional.of(
            "the bias of a dither product can be enumerated only where N is a power of two; choose such an N")
        : Optional.empty();
  }
}
