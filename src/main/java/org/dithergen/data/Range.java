package org.dithergen.data;

/**
 * The values that a file may hold.
 *
 * @param mend what to do about a value outside
 * @param specials whether infinities and NaN are values too
 */
public record Range(double low, double high, String mend, boolean specials) {
  public static final Range ANY =
      new Range(-Double.MAX_VALUE, Double.MAX_VALUE, "use finite numbers");

  /** Of finite numbers only. */
  public Range(double low, double high, String mend) {
    this(low, high, mend, false);
  }

  /** The least that holds both, with this one's mend. */
  public Range or(Range other) {
    return new Range(
        Math.min(low, other.low), Math.max(high, other.high), mend, specials || other.specials);
  }

  boolean holds(double value) {
    return Double.isFinite(value) ? value >= low && value <= high : specials;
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
