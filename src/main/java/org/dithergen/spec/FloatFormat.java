package org.dithergen.spec;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.dithergen.Internal;
import org.jspecify.annotations.Nullable;

/**
 * A binary floating-point format: a sign, a biased exponent and a mantissa, from the top bit down,
 * with subnormals. Every number of every such format is a {@code float} too.
 */
public final class FloatFormat implements NumberFormat {
  /** IEEE 754 binary32. */
  public static final FloatFormat FP32 = new FloatFormat("fp32", 8, 23, Specials.IEEE);

  /** bfloat16: the top half of binary32. */
  public static final FloatFormat BF16 = new FloatFormat("bf16", 8, 7, Specials.IEEE);

  /** IEEE 754 binary16. */
  public static final FloatFormat FP16 = new FloatFormat("fp16", 5, 10, Specials.IEEE);

  /** OCP FP8 with infinities; its largest number is 57344. */
  public static final FloatFormat E5M2 = new FloatFormat("e5m2", 5, 2, Specials.IEEE);

  /** OCP FP8 with NaN but no infinity; its largest number is 448. */
  public static final FloatFormat E4M3 = new FloatFormat("e4m3", 4, 3, Specials.TOP_NAN);

  /** FP8 with NaN in place of -0, and no infinity; its largest number is 57344. */
  public static final FloatFormat E5M2FNUZ = new FloatFormat("e5m2fnuz", 5, 2, Specials.SIGN_NAN);

  /** FP8 with NaN in place of -0, and no infinity; its largest number is 240. */
  public static final FloatFormat E4M3FNUZ = new FloatFormat("e4m3fnuz", 4, 3, Specials.SIGN_NAN);

  /** OCP FP6, all finite; its largest number is 28. */
  public static final FloatFormat E3M2 = new FloatFormat("e3m2", 3, 2, Specials.NONE);

  /** OCP FP6, all finite; its largest number is 7.5. */
  public static final FloatFormat E2M3 = new FloatFormat("e2m3", 2, 3, Specials.NONE);

  /** OCP FP4, all finite; its largest number is 6. */
  public static final FloatFormat E2M1 = new FloatFormat("e2m1", 2, 1, Specials.NONE);

  /** The formats that have a name of their own, the widest first. */
  @Internal
  public static final List<FloatFormat> NAMED =
      List.of(FP32, BF16, FP16, E5M2, E4M3, E5M2FNUZ, E4M3FNUZ, E3M2, E2M3, E2M1);

  private final String name;
  private final int exponentBits;
  private final int mantissaBits;
  private final Specials specials;
  private final int bias;
  private final long largestCode;

  /** Which codes stand for no number. */
  @Internal
  public enum Specials {
    /** The top exponent holds the infinities and the NaNs. */
    IEEE,
    /** A magnitude of all ones is NaN. */
    TOP_NAN,
    /** The sign bit alone is NaN, so there is no -0. */
    SIGN_NAN,
    NONE
  }

  private FloatFormat(String name, int exponentBits, int mantissaBits, Specials specials) {
    this.name = name;
    this.exponentBits = exponentBits;
    this.mantissaBits = mantissaBits;
    this.specials = specials;
    bias = (1 << (exponentBits - 1)) - (specials == Specials.SIGN_NAN ? 0 : 1);
    largestCode =
        signBit()
            - 1
            - switch (specials) {
              case IEEE -> 1L << mantissaBits;
              case TOP_NAN -> 1;
              case SIGN_NAN, NONE -> 0;
            };
  }

  /** Returns the format that IEEE 754's rules give for 2..8 exponent and 1..23 mantissa bits. */
  public static FloatFormat ieee(int exponentBits, int mantissaBits) {
    FloatFormat format =
        new FloatFormat(
            "ieee-e" + exponentBits + "m" + mantissaBits,
            Limits.require("the exponent bits of a format", exponentBits, 2, 8),
            Limits.require("the mantissa bits of a format", mantissaBits, 1, 23),
            Specials.IEEE);
    return NAMED.stream().filter(format::equals).findFirst().orElse(format);
  }

  @Override
  public int bits() {
    return 1 + exponentBits + mantissaBits;
  }

  /** Returns the width of the exponent. */
  public int exponentBits() {
    return exponentBits;
  }

  /** Returns the width of the mantissa, without the hidden bit. */
  public int mantissaBits() {
    return mantissaBits;
  }

  @Override
  public double largest() {
    return decode(largestCode);
  }

  @Override
  public double decode(long code) {
    long magnitude = Limits.operand(code, bits(), false) & (signBit() - 1);
    if (specials == Specials.SIGN_NAN && code == signBit()) {
      return Math.copySign(Double.NaN, -1);
    }
    long binades = Math.max(0, (magnitude >> mantissaBits) - 1);
    double size =
        magnitude <= largestCode
            ? (magnitude - (binades << mantissaBits))
                * powerOfTwo((int) binades + leastExponent() - mantissaBits)
            : hasInfinity() && magnitude == largestCode + 1 ? Double.POSITIVE_INFINITY : Double.NaN;
    return Math.copySign(size, magnitude == code ? 1.0 : -1.0);
  }

  /**
   * Returns the code nearest to a number, with ties to even. Overflow gives infinity, or else NaN,
   * or else the largest number. NaN gives the positive largest number in a format that has no NaN.
   */
  @Override
  public long encode(double value) {
    long sign = (Double.doubleToRawLongBits(value) >>> 63) * signBit();
    if (Double.isNaN(value)) {
      return switch (specials) {
        case IEEE, TOP_NAN -> sign | (signBit() - 1);
        case SIGN_NAN -> signBit();
        case NONE -> largestCode;
      };
    }
    int exponent = Math.min(Float.MAX_EXPONENT + 1, exponent(value));
    double steps = Math.rint(Math.abs(value) * powerOfTwo(mantissaBits - exponent));
    long magnitude =
        Math.min(
            ((long) (exponent - leastExponent()) << mantissaBits) + (int) steps,
            largestCode + (specials == Specials.NONE ? 0 : 1));
    return magnitude == 0 && specials == Specials.SIGN_NAN ? 0 : sign | magnitude;
  }

  /** Which codes stand for no number. */
  @Internal
  public Specials specials() {
    return specials;
  }

  /** Whether a code stands for infinity. */
  @Internal
  public boolean hasInfinity() {
    return specials == Specials.IEEE;
  }

  /** What the exponent's bits hold for the number 1. */
  @Internal
  public int bias() {
    return bias;
  }

  /** The sign's place in a code. */
  @Internal
  public long signBit() {
    return 1L << (exponentBits + mantissaBits);
  }

  /** The code of the largest finite number. */
  @Internal
  public long largestCode() {
    return largestCode;
  }

  /** That of the least normal number, which the subnormal ones share. */
  @Internal
  public int leastExponent() {
    return 1 - bias;
  }

  /** That of the largest number. */
  @Internal
  public int greatestExponent() {
    return (int) (largestCode >> mantissaBits) - bias;
  }

  /** The exponent that a value has in this format, or would have if there were no largest one. */
  @Internal
  public int exponent(double value) {
    return Math.max(leastExponent(), Math.getExponent(value));
  }

  @Override
  @Internal
  public double step(double value) {
    return powerOfTwo(exponent(value) - mantissaBits);
  }

  @Override
  @Internal
  public boolean holds(NumberFormat other) {
    return precision() >= other.precision()
        && step(0) <= other.step(0)
        && other.either(
            floating ->
                largest() >= floating.largest()
                    && (hasInfinity() || !floating.hasInfinity())
                    && (hasNan() || !floating.hasNan()),
            fixed ->
                largest()
                    >= Math.max(
                        fixed.largest(), -fixed.leastSteps().doubleValue() * fixed.step(0)));
  }

  @Override
  @Internal
  public int precision() {
    return mantissaBits + 1;
  }

  @Override
  @Internal
  public <T> T either(Function<FloatFormat, T> floating, Function<FixedFormat, T> fixed) {
    return floating.apply(this);
  }

  /** Whether a code stands for NaN. */
  @Internal
  public boolean hasNan() {
    return specials != Specials.NONE;
  }

  /** For the exponent of a normal double. */
  @Internal
  public static double powerOfTwo(int exponent) {
    return Double.longBitsToDouble((long) (exponent + Double.MAX_EXPONENT) << 52);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof FloatFormat format
        && exponentBits == format.exponentBits
        && mantissaBits == format.mantissaBits
        && specials == format.specials;
  }

  @Override
  public int hashCode() {
    return Objects.hash(exponentBits, mantissaBits, specials.name());
  }

  /** Returns the name that commands know it by. */
  @Override
  public String toString() {
    return name;
  }
}
