package org.dithergen.expr;

import org.dithergen.random.Precision;
import org.dithergen.spec.Limits;
import org.dithergen.spec.StreamSpec;

/** A constant in [0, 1] as code / 2^width. Width 0 is for exactly 0 and exactly 1. */
public record Fraction(long code, int width) {
  /** The bits of a constant: so many that rounding it costs 1/32 of an operand step or a pulse. */
  public static int bits(StreamSpec spec) {
    return Math.min(
        Limits.MAX_WIDTH, Math.max(spec.width(), Precision.indexBits(spec.length())) + 4);
  }

  /** The nearest multiple of 2^-{@link #bits}, in lowest terms. */
  public static Fraction nearest(double value, StreamSpec spec) {
    int width = bits(spec);
    long code = Math.round(Math.scalb(value, width));
    int twos = Math.min(width, Long.numberOfTrailingZeros(code));
    return new Fraction(code >> twos, width - twos);
  }

  /**
   * As {@link #nearest}, for an encoder. The precision of δ follows the width, so δ needs it all.
   */
  public static Fraction encoded(double value, StreamSpec spec) {
    Fraction least = nearest(value, spec);
    boolean whole =
        Integer.bitCount(spec.length()) == 1 && least.width <= Precision.indexBits(spec.length());
    int added =
        !spec.scheme().hasDelta() || least.width == 0 || whole ? 0 : bits(spec) - least.width;
    return new Fraction(least.code << added, least.width + added);
  }

  /** What rounding a constant costs, in pulses. */
  public static double rounding(double constant, StreamSpec spec) {
    Fraction fraction = nearest(constant, spec);
    return spec.length()
        * Math.abs(constant - Math.scalb((double) fraction.code(), -fraction.width()));
  }
}
