package org.dithergen.number;

import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Limits;

/** The format of a scale that is a power of two: an exponent with a bias, where all ones is NaN. */
public record ScaleFormat(int bits) {
  /** That of OCP Microscaling. */
  public static final ScaleFormat E8M0 = new ScaleFormat(8);

  /** The code of the scale 1. */
  public int bias() {
    return nan() / 2;
  }

  /** The code of NaN. */
  public int nan() {
    return (1 << bits) - 1;
  }

  public double decode(long code) {
    return Limits.operand(code, bits, false) == nan()
        ? Double.NaN
        : FloatFormat.powerOfTwo((int) code - bias());
  }

  @Override
  public String toString() {
    return "E" + bits + "M0";
  }
}
