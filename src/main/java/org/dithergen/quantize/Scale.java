package org.dithergen.quantize;

import java.util.OptionalDouble;
import org.apache.commons.lang3.math.NumberUtils;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Spelling;

/**
 * What a tensor is multiplied by before it is rounded, and divided by after.
 *
 * @param fixed empty if each tensor gets its own
 */
public record Scale(OptionalDouble fixed) {
  /** So that the factor and its inverse are both normal floats. */
  private static final int MOST_EXPONENT = 126;

  /** Reads a number, or auto. */
  public static Scale parse(String text) {
    if (text.equalsIgnoreCase("auto")) {
      return new Scale(OptionalDouble.empty());
    }
    double factor = NumberUtils.toDouble(text, 0);
    if (!(factor >= Math.scalb(1.0, -MOST_EXPONENT) && factor <= Math.scalb(1.0, MOST_EXPONENT))) {
      throw new SpecException(
          "--scale must be auto, or a factor from 2^-126 to 2^126 such as 256, not "
              + Spelling.quoted(text));
    }
    return new Scale(OptionalDouble.of(factor));
  }

  /** The greatest power of two that keeps a size within a format. It changes no mantissa. */
  static double fitting(double greatest, FloatFormat format) {
    if (greatest == 0) {
      return 1;
    }
    int exponent = format.greatestExponent() - Math.getExponent(greatest);
    exponent -= Math.scalb(greatest, exponent) > format.largest() ? 1 : 0;
    return Math.scalb(1.0, Math.max(-MOST_EXPONENT, Math.min(MOST_EXPONENT, exponent)));
  }
}
