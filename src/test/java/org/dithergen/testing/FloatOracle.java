package org.dithergen.testing;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Rounding;
import org.dithergen.spec.StochasticMode;

/**
 * Floating-point rounding in exact arithmetic, from a table of each format's numbers. It takes
 * nothing from the product but a format's name.
 */
public final class FloatOracle {
  /** Numbers are whole multiples of 2^-POINT, with room for an MX scale. */
  public static final int POINT = 300;

  public final FloatFormat format;
  public final int bits;
  public final long sign;

  /** The magnitude's code of the largest finite number. */
  public final long largest;

  private final int mantissaBits;
  private final int bias;
  private final boolean hasInfinity;
  private final boolean hasNan;
  private final boolean unsignedZero;

  /** Where a magnitude lies: this share of the way from one code's number to the next one's. */
  public record Between(long floor, BigInteger above, BigInteger step) {
    /** How the fraction compares with a half. */
    public int toHalf() {
      return above.shiftLeft(1).compareTo(step);
    }

    /** The least R-bit word at which one of IEEE P3109's rules rounds away from zero. */
    public long leastWordUp(int randomBits, StochasticMode mode) {
      BigDecimal scaled = new BigDecimal(above.shiftLeft(randomBits));
      RoundingMode rule =
          switch (mode) {
            case A -> RoundingMode.FLOOR;
            case B -> RoundingMode.HALF_UP;
            case C -> RoundingMode.HALF_EVEN;
          };
      return (1L << randomBits) - scaled.divide(new BigDecimal(step), 0, rule).longValueExact();
    }
  }

  public FloatOracle(FloatFormat format) {
    this.format = format;
    String name =
        Map.of("fp32", "e8m23", "bf16", "e8m7", "fp16", "e5m10")
            .getOrDefault(format.toString(), format.toString());
    int exponentBits = Integer.parseInt(name.replaceAll("(ieee-)?e(\\d)m.*", "$2"));
    mantissaBits = Integer.parseInt(name.replaceAll(".*m(\\d+).*", "$1"));
    bits = 1 + exponentBits + mantissaBits;
    sign = 1L << (bits - 1);
    unsignedZero = name.endsWith("fnuz");
    hasNan = !Set.of("e2m1", "e2m3", "e3m2").contains(name);
    hasInfinity = hasNan && !unsignedZero && !name.equals("e4m3");
    bias = (1 << (exponentBits - 1)) - (unsignedZero ? 0 : 1);
    largest = hasInfinity ? sign - (1L << mantissaBits) - 1 : name.equals("e4m3") ? 126 : sign - 1;
  }

  /** What a magnitude's code stands for, as if the exponents went on for ever. */
  public BigInteger size(long magnitude) {
    int exponent = (int) (magnitude >> mantissaBits);
    long mantissa = magnitude % (1L << mantissaBits) + (exponent == 0 ? 0 : 1L << mantissaBits);
    return BigInteger.valueOf(mantissa)
        .shiftLeft(POINT + Math.max(1, exponent) - bias - mantissaBits);
  }

  public boolean isInfinite(long code) {
    return hasInfinity && code % sign == largest + 1;
  }

  public boolean isNan(long code) {
    return unsignedZero ? code == sign : code % sign > largest && !isInfinite(code);
  }

  /** Found by bisection. The floor stops at the first code past the largest. */
  public Between locate(BigInteger size) {
    long low = 0;
    for (long high = largest + 1; low < high; ) {
      long middle = (low + high + 1) / 2;
      if (size(middle).compareTo(size) <= 0) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    BigInteger above = low > largest ? BigInteger.ZERO : size.subtract(size(low));
    int zeros = above.or(size(low + 1).subtract(size(low))).getLowestSetBit();
    return new Between(
        low, above.shiftRight(zeros), size(low + 1).subtract(size(low)).shiftRight(zeros));
  }

  /** The code for a rounded magnitude, which may have overflowed. */
  public long code(boolean negative, long magnitude, boolean saturate) {
    long held = Math.min(magnitude, largest + (saturate || !hasNan ? 0 : 1));
    return unsignedZero && held % sign == 0 ? held : held + (negative ? sign : 0);
  }

  /** The code for NaN. */
  public long nan(boolean negative) {
    return unsignedZero ? sign : hasNan ? sign - 1 + (negative ? sign : 0) : largest;
  }

  /** Whether a scheme that draws nothing rounds away from zero. */
  public static boolean goesUp(Rounding scheme, Between place) {
    return switch (scheme) {
      case TOWARD_ZERO -> false;
      case NEAREST -> place.toHalf() >= 0;
      case NEAREST_EVEN -> place.toHalf() > 0 || (place.toHalf() == 0 && place.floor % 2 == 1);
      case STOCHASTIC, DITHER, SYSTEMATIC, FEEDBACK ->
          throw new IllegalArgumentException(scheme + " is random");
    };
  }

  /** What a sample of another format gives, which lies at this place and goes up or not. */
  public long convert(
      FloatOracle from, long x, Between place, Rounding scheme, boolean saturate, boolean up) {
    boolean negative = x >= from.sign;
    if (from.isNan(x)) {
      return nan(negative);
    }
    if (from.isInfinite(x)) {
      return code(negative, largest + 1, saturate);
    }
    return code(negative, place.floor + (up ? 1 : 0), saturate || scheme == Rounding.TOWARD_ZERO);
  }

  /** Every code of up to 16 bits; of more, every exponent with each boundary of the mantissa. */
  public long[] inputs() {
    if (bits <= Short.SIZE) {
      return LongStream.range(0, 2 * sign).toArray();
    }
    long top = 1L << mantissaBits;
    long[] mantissas =
        IntStream.rangeClosed(0, mantissaBits)
            .mapToLong(place -> 1L << place)
            .flatMap(one -> LongStream.of(one, 3 * one, top - one))
            .flatMap(edge -> LongStream.of(edge - 1, edge, edge + 1))
            .map(mantissa -> mantissa & (top - 1))
            .distinct()
            .toArray();
    return LongStream.range(0, sign / top)
        .flatMap(
            exponent ->
                Arrays.stream(mantissas)
                    .map(
                        mantissa ->
                            exponent * top
                                + mantissa
                                + (Long.bitCount(mantissa + exponent) % 2) * sign))
        .toArray();
  }
}
