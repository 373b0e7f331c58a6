package org.dithergen.number;

import java.math.BigInteger;
import java.util.Collections;
import java.util.List;

/**
 * A value that has not been rounded: plus or minus an integer of any size times a power of two, an
 * infinity, or a NaN. Zero has a sign too. Sums and quotients are for finite values.
 */
public final class Exact {
  public static final Exact ZERO = of(BigInteger.ZERO);
  public static final Exact HALF = of(BigInteger.ONE).scaled(-1);

  private static final int DOUBLE_MANTISSA_BITS = 52;

  /** Far more than any format, with the random bits behind it, can tell apart. */
  private static final int QUOTIENT_BITS = 128;

  private final Kind kind;
  private final boolean negative;

  /** It has the sign too. */
  private final BigInteger significand;

  private final int exponent;

  /** The classes of values. A product has the later of its factors'. */
  public enum Kind {
    FINITE,
    INFINITE,
    QUIET_NAN,
    SIGNALLING_NAN
  }

  private Exact(Kind kind, boolean negative, BigInteger significand, int exponent) {
    this.kind = kind;
    this.negative = negative;
    this.significand = significand;
    this.exponent = exponent;
  }

  public static Exact of(BigInteger integer) {
    return new Exact(Kind.FINITE, integer.signum() < 0, integer, 0);
  }

  /** For a finite number. */
  public static Exact of(double number) {
    int exponent = Math.getExponent(number) - DOUBLE_MANTISSA_BITS;
    return of(BigInteger.valueOf((long) Math.scalb(number, -exponent))).scaled(exponent);
  }

  /** A positive value that is not finite. */
  public static Exact special(Kind kind) {
    return new Exact(kind, false, BigInteger.ZERO, 0);
  }

  public Kind kind() {
    return kind;
  }

  public boolean isFinite() {
    return kind == Kind.FINITE;
  }

  public boolean isNegative() {
    return negative;
  }

  public boolean isZero() {
    return isFinite() && significand.signum() == 0;
  }

  public Exact withSign(boolean minus) {
    return minus == negative ? this : new Exact(kind, minus, significand.negate(), exponent);
  }

  public Exact abs() {
    return withSign(false);
  }

  /** This times 2^places. */
  public Exact scaled(int places) {
    return places == 0 ? this : new Exact(kind, negative, significand, exponent + places);
  }

  public Exact minus(Exact other) {
    int common = Math.min(exponent, other.exponent);
    return of(significand
            .shiftLeft(exponent - common)
            .subtract(other.significand.shiftLeft(other.exponent - common)))
        .scaled(common);
  }

  /** The product. One with an infinity must not have the factor 0. */
  public Exact times(Exact other) {
    Exact size =
        isFinite() && other.isFinite()
            ? of(significand.multiply(other.significand)).scaled(exponent + other.exponent)
            : special(Collections.max(List.of(kind, other.kind)));
    return size.withSign(negative != other.negative);
  }

  /**
   * The quotient by a positive number. One that does not end is cut off far down, and then made
   * odd, so that every rounding goes as it would for the true one.
   */
  public Exact over(Exact divisor) {
    if (divisor.significand.bitCount() == 1) {
      return scaled(-divisor.binade(Integer.MIN_VALUE));
    }
    int places = QUOTIENT_BITS + divisor.significand.bitLength();
    BigInteger[] parts =
        significand.abs().shiftLeft(places).divideAndRemainder(divisor.significand);
    return of(parts[1].signum() == 0 ? parts[0] : parts[0].setBit(0))
        .scaled(exponent - divisor.exponent - places)
        .withSign(negative);
  }

  /** Negative, zero or positive, as this is less than the other, equal to it, or greater. */
  public int compare(Exact other) {
    return minus(other).significand.signum();
  }

  /** The greatest integer that is not above this. */
  public BigInteger floor() {
    return significand.shiftLeft(exponent);
  }

  /** What this has over its floor. */
  public Exact fraction() {
    return minus(of(floor()));
  }

  /**
   * The e for which 2^e is at most its size, and 2^(e+1) is more; but no less than the given one,
   * which zero gets too.
   */
  public int binade(int least) {
    return isZero() ? least : Math.max(least, significand.abs().bitLength() - 1 + exponent);
  }

  /** The nearest double. */
  public double toDouble() {
    double size =
        switch (kind) {
          case FINITE -> Math.scalb(significand.doubleValue(), exponent);
          case INFINITE -> Double.POSITIVE_INFINITY;
          case QUIET_NAN, SIGNALLING_NAN -> Double.NaN;
        };
    return Math.copySign(size, negative ? -1 : 1);
  }
}
