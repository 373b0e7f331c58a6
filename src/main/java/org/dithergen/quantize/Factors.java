package org.dithergen.quantize;

import org.apache.commons.lang3.math.NumberUtils;
import org.dithergen.spec.SpecException;
import org.dithergen.support.Words;
import org.dithergen.text.Spelling;

/**
 * What values are multiplied by before they are rounded, and divided by after.
 *
 * @param fixed the factor, if the rule is that; otherwise 1
 * @param tile the values that share one
 */
record Factors(Rule rule, double fixed, Tile tile) {
  /** So that a factor and its inverse are both normal floats. */
  private static final int MOST_EXPONENT = 126;

  /** How a tile's factor follows from its greatest size. */
  enum Rule {
    FIXED,
    /** The greatest power of two that keeps it within the format. That changes no mantissa. */
    AUTO,
    /** The float that takes it to the format's largest number. */
    AMAX
  }

  /** Reads a number, auto or amax. */
  static Factors parse(String text, Tile tile) {
    if (text.equalsIgnoreCase("auto") || text.equalsIgnoreCase("amax")) {
      return new Factors(Spelling.parse(Rule.class, "--scale", text), 1, tile);
    }
    double factor = NumberUtils.toDouble(text, 0);
    if (!(held(factor) == factor)) {
      throw new SpecException(
          "--scale must be amax, auto, or a factor from 2^-126 to 2^126 such as 256, not "
              + Spelling.quoted(text));
    }
    if (!tile.equals(Tile.TENSOR)) {
      throw new SpecException(
          "a factor that is given is the same for all values; drop --scale-per, or choose --scale amax");
    }
    return new Factors(Rule.FIXED, factor, tile);
  }

  private static double held(double factor) {
    return Math.max(
        Math.scalb(1.0, -MOST_EXPONENT), Math.min(Math.scalb(1.0, MOST_EXPONENT), factor));
  }

  /** Given a tile's greatest size, and the largest that the format can stand for. */
  double of(double greatest, double largest) {
    if (rule == Rule.FIXED || greatest == 0) {
      return fixed;
    }
    if (rule == Rule.AMAX) {
      return held((float) largest / (float) greatest);
    }
    int exponent = Math.getExponent(largest) - Math.getExponent(greatest);
    return held(
        Math.scalb(1.0, Math.scalb(greatest, exponent) > largest ? exponent - 1 : exponent));
  }

  /**
   * The float that is stored with codes. Results are multiplied by it, unless the factor is given.
   */
  static float inverse(double factor) {
    return (float) (1 / factor);
  }

  @Override
  public String toString() {
    return rule == Rule.FIXED ? Spelling.real(fixed, 9) : Words.of(rule) + " per " + tile;
  }
}
