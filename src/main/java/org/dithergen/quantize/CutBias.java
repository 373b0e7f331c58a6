package org.dithergen.quantize;

import org.dithergen.number.Sizes;
import org.dithergen.rounding.Conversion;
import org.dithergen.rounding.Decision;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.NumberFormat;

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

  /**
   * Which of a block's samples are worth looking at.
   *
   * @param below their size, before any scale
   * @param unseen the longest fraction that one of the others may have
   */
  record Gauge(Conversion conversion, double below, int unseen) {
    /** From 2^10 parts of a step up, a cut moves a sample by a twentieth of what is harmful. */
    private static final int HARMLESS_BITS = 10;

    static Gauge of(Conversion conversion) {
      Decision decision = conversion.decision();
      NumberFormat to = conversion.to().format();
      if (decision.cutBits() == 0) {
        return new Gauge(conversion, 0, 0);
      }
      double uncut = conversion.leastUncut().orElse(to.largest());
      int spare = decision.randomBits() - HARMLESS_BITS;
      double harmless = Math.scalb(to.step(0), -spare);
      return spare < 0 || uncut <= harmless
          ? new Gauge(conversion, uncut, 0)
          : new Gauge(conversion, harmless, conversion.from().precision() - 1 + spare);
    }
  }

  /** Adds the samples from..to-1, which a block divides by the scale. */
  void add(Gauge gauge, float[] samples, int from, int to, double scale) {
    float below = (float) (gauge.below * scale);
    longestFraction = Math.max(longestFraction, gauge.unseen);
    for (int i = Sizes.nextBelow(below, samples, from, to);
        i < to;
        i = Sizes.nextBelow(below, samples, i + 1, to)) {
      double size = Math.abs(samples[i]) / scale;
      add(gauge.conversion.decision(), size / gauge.conversion.to().format().step(size));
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
