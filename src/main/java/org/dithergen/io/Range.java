package org.dithergen.io;

/**
 * The values that a file may hold.
 *
 * @param mend what to do about a value outside
 */
public record Range(double low, double high, String mend) {
  public static final Range ANY =
      new Range(-Double.MAX_VALUE, Double.MAX_VALUE, "use finite numbers");

  boolean holds(double value) {
    return value >= low && value <= high;
  }

  String complaint(double value) {
    return Double.isFinite(value)
        ? Decimal.of(value)
            + " lies outside ["
            + Decimal.of(low)
            + ", "
            + Decimal.of(high)
            + "]; "
            + mend
        : value + " is not a finite number; replace it";
  }
}
