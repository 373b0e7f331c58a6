package org.dithergen.data;

/** Writes numbers for other programs to read. */
public final class Decimal {
  private Decimal() {}

  /** Text that reads back as exactly this number, with no fraction if it is whole. */
  public static String of(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e15
        ? Long.toString((long) value)
        : Double.toString(value).replace('E', 'e');
  }

  /** As {@link #of}, for floating point: with -0, inf and nan as NumPy writes them. */
  public static String ofFloat(double value) {
    if (Double.isNaN(value)) {
      return "nan";
    }
    return (Math.copySign(1, value) < 0 ? "-" : "")
        + (Double.isInfinite(value) ? "inf" : of(Math.abs(value)));
  }
}
