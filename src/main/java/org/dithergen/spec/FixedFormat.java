package org.dithergen.spec;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Objects;
import java.util.function.Function;
import org.dithergen.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Evenly spaced numbers, unsigned or in two's complement. As a {@code long}, a signed code has its
 * sign extended, and the top half of the codes of {@code uint64} is negative.
 */
public final class FixedFormat implements NumberFormat {
  private final int bits;
  private final boolean signed;
  private final int fractionBits;

  private FixedFormat(int bits, boolean signed, int fractionBits) {
    this.bits = bits;
    this.signed = signed;
    this.fractionBits = fractionBits;
  }

  /** Returns the integers in two's complement of 2..64 bits, which commands call intK. */
  public static FixedFormat signed(int bits) {
    return of(Limits.require("the bits of intK", bits, 2, Long.SIZE), true, 0);
  }

  /** Returns the unsigned integers of 1..64 bits, which commands call uintK. */
  public static FixedFormat unsigned(int bits) {
    return of(Limits.require("the bits of uintK", bits, 1, Long.SIZE), false, 0);
  }

  /** With so many of the bits behind the point. */
  @Internal
  public static FixedFormat of(int bits, boolean signed, int fractionBits) {
    return new FixedFormat(bits, signed, fractionBits);
  }

  @Override
  public int bits() {
    return bits;
  }

  /** Whether its codes are two's complement. */
  @Internal
  public boolean isSigned() {
    return signed;
  }

  /** How many bits lie behind the point. */
  @Internal
  public int fractionBits() {
    return fractionBits;
  }

  /** The least number, in steps. */
  @Internal
  public BigInteger leastSteps() {
    return signed ? mostSteps().not() : BigInteger.ZERO;
  }

  /** The largest number, in steps. */
  @Internal
  public BigInteger mostSteps() {
    return BigInteger.ONE.shiftLeft(precision()).subtract(BigInteger.ONE);
  }

  /** What a code stands for, in steps. */
  @Internal
  public BigInteger steps(long code) {
    if (bits < Long.SIZE) {
      return BigInteger.valueOf(Limits.operand(code, bits, signed));
    }
    return signed || code >= 0
        ? BigInteger.valueOf(code)
        : BigInteger.valueOf(code & Long.MAX_VALUE).setBit(Long.SIZE - 1);
  }

  @Override
  public double largest() {
    return mostSteps().doubleValue() * step(0);
  }

  @Override
  public double decode(long code) {
    return steps(code).doubleValue() * step(0);
  }

  /** Returns the code nearest to a number, with ties to even. It saturates, and NaN gives 0. */
  @Override
  public long encode(double value) {
    double steps = Math.max(-0x1p64, Math.min(0x1p64, Math.rint(value / step(0))));
    return Double.isNaN(value)
        ? 0
        : new BigDecimal(steps).toBigInteger().max(leastSteps()).min(mostSteps()).longValue();
  }

  @Override
  @Internal
  public double step(double value) {
    return FloatFormat.powerOfTwo(-fractionBits);
  }

  @Override
  @Internal
  public int precision() {
    return bits - (signed ? 1 : 0);
  }

  @Override
  @Internal
  public boolean holds(NumberFormat other) {
    return other instanceof FixedFormat fixed
        && fractionBits >= fixed.fractionBits
        && precision() - fractionBits >= fixed.precision() - fixed.fractionBits
        && (signed || !fixed.signed);
  }

  @Override
  @Internal
  public <T> T either(Function<FloatFormat, T> floating, Function<FixedFormat, T> fixed) {
    return fixed.apply(this);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof FixedFormat format
        && bits == format.bits
        && signed == format.signed
        && fractionBits == format.fractionBits;
  }

  @Override
  public int hashCode() {
    return Objects.hash(bits, signed, fractionBits);
  }

  /** Returns the name that commands know it by. */
  @Override
  public String toString() {
    return (signed ? "int" : "uint") + bits + (fractionBits == 0 ? "" : " / 2^" + fractionBits);
  }
}
