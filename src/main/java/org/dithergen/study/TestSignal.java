package org.dithergen.study;

import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The signals that rounding schemes are compared on. Only a sample's fraction matters, so each
 * gives just that.
 */
public enum TestSignal {
  /** One value throughout a draw group, and a uniform one for each draw group. */
  CONSTANT,
  /** Rises by a step in a draw group and a half, from a uniform start. */
  RAMP,
  /** Independent and uniform. */
  NOISE,
  /** A sine of amplitude 0.45 around one half, at each frequency in turn. */
  TONES,
  /** One half throughout, summed with alternating signs. */
  ALTERNATING;

  private static final double AMPLITUDE = 0.45;
  private static final double RAMP_GROUPS = 1.5;

  /**
   * One draw group of numbers in [0, 1).
   *
   * @param cycles those of a tone in a draw group
   */
  double[] drawGroup(int length, int cycles, SplittableRandom random) {
    double start = random.nextDouble();
    IntToDoubleFunction sample =
        switch (this) {
          case CONSTANT -> j -> start;
          case RAMP -> j -> (start + j / (RAMP_GROUPS * length)) % 1;
          case NOISE -> j -> random.nextDouble();
          case TONES ->
              j -> 0.5 + AMPLITUDE * Math.sin(2 * Math.PI * (start + (double) cycles * j / length));
          case ALTERNATING -> j -> 0.5;
        };
    return IntStream.range(0, length).mapToDouble(sample).toArray();
  }
}
