package org.dithergen.number;

import java.math.BigInteger;
import java.util.Comparator;
import java.util.List;

/**
 * A value that has not been rounded: plus or minus an integer of any size times a power of two, an
 * infinity, or a NaN. Zero has a sign too. Differences and quotients are for finite values.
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

  /** The classes of values. An operation that has no meaning gives a signalling NaN. */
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

  /** For any double, with the sign of 0 too. */
  public static Exact ofAny(double number) {
    Exact size =
        Double.isFinite(number)
            ? of(number)
            : special(Double.isNaN(number) ? Kind.QUIET_NAN : Kind.INFINITE);
    return size.withSign(Math.copySign(1, number) < 0);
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
    BigInteger difference = inUnitsOf(common).subtract(other.inUnitsOf(common));
    return new Exact(Kind.FINITE, difference.signum() < 0, difference, common);
  }

  /** How many whole times 2^power goes into this. */
  private BigInteger inUnitsOf(int power) {
    return significand.shiftLeft(exponent - power);
  }

  /**
   * IEEE 754, sections 6 and 7.2, for any number of terms. A sum of 0 is negative only if every
   * term is, and a NaN is positive.
   */
  public static Exact sum(List<Exact> terms) {
    Kind kind = terms.stream().map(Exact::kind).max(Comparator.naturalOrder()).orElseThrow();
    List<Boolean> signs =
        terms.stream().filter(term -> term.kind == kind).map(Exact::isNegative).distinct().toList();
    return switch (kind) {
      case FINITE -> {
        Exact total = terms.stream().reduce((x, y) -> x.minus(y.negated())).orElseThrow();
        yield total.isZero() ? total.withSign(!signs.contains(false)) : total;
      }
      case INFINITE ->
          signs.size() == 1 ? special(kind).withSign(signs.get(0)) : special(Kind.SIGNALLING_NAN);
      case QUIET_NAN, SIGNALLING_NAN -> special(kind);
    };
  }

  public Exact negated() {
    return withSign(!negative);
  }

  public Exact times(Exact other) {
    Kind later = kind.compareTo(other.kind) > 0 ? kind : other.kind;
    Exact size =
        later == Kind.FINITE
            ? of(significand.multiply(other.significand)).scaled(exponent + other.exponent)
            : special(
                later == Kind.INFINITE && (isZero() || other.isZero())
                    ? Kind.SIGNALLING_NAN
                    : later);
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
    int common = Math.min(exponent, other.exponent);
    return inUnitsOf(common).compareTo(other.inUnitsOf(common));
  }

  /** The greatest integer that is not above this. */
  public BigInteger floor() {
    return inUnitsOf(0);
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
          case FINITE -> {
            int surplus = Math.max(0, significand.bitLength() - Double.MAX_EXPONENT);
            yield Math.scalb(significand.shiftRight(surplus).doubleValue(), exponent + surplus);
          }
          case INFINITE -> Double.POSITIVE_INFINITY;
          case QUIET_NAN, SIGNALLING_NAN -> Double.NaN;
        };
    return Math.copySign(size, negative ? -1 : 1);
  }
}
