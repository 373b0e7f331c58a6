package org.dithergen.quantize;

import org.dithergen.rounding.Conversion;
import org.dithergen.rounding.Decision;
import org.dithergen.spec.FloatFormat;

/**
 * How far some samples are moved, always in the same way, by the cutting of their fractions to the
 * random bits.
 */
final class CutBias {
  /**
   * The mean of the moves that is worth a warning, each as a share of its sample or of its step,
   * whichever is less.
   */
  private static final double HARMFUL = 0.01;

  private double moves;
  private int longestFraction;

  /** Adds the samples from..to-1, which a block divides by the scale. */
  void add(Conversion block, float[] samples, int from, int to, double scale) {
    Decision decision = block.plan().decision();
    if (!decision.scheme().isRandom() || decision.cutBits() == 0) {
      return;
    }
    double uncut = block.leastUncut().orElse(block.to().format().largest()) * scale;
    for (int i = from; i < to; i++) {
      double size = Math.abs(samples[i]);
      if (size < uncut && size > 0) {
        add(decision, size / scale / block.to().format().step(size / scale));
      }
    }
  }

  private void add(Decision decision, double steps) {
    double parts = FloatFormat.powerOfTwo(decision.randomBits());
    double cut =
        switch (decision.mode()) {
          case A -> Math.floor(steps * parts);
          case B -> Math.floor(steps * parts + 0.5);
          case C -> Math.rint(steps * parts);
        };
    moves += Math.abs(cut / parts - steps) / Math.min(1, steps);
    int mantissaBits = 52;
    int zeros = Long.numberOfTrailingZeros(Double.doubleToRawLongBits(steps) | 1L << mantissaBits);
    longestFraction = Math.max(longestFraction, mantissaBits - zeros - Math.getExponent(steps));
  }

  void add(CutBias other) {
    moves += other.moves;
    longestFraction = Math.max(longestFraction, other.longestFraction);
  }

  /** Given how many values are not zero. */
  boolean harms(long values) {
    return moves > HARMFUL * values;
  }

  /** The random bits that would cut none. */
  int longestFraction() {
    return longestFraction;
  }
}
