package org.dithergen.hdl;

import java.math.BigInteger;

/** The type of a signal: a width, which may be zero, and whether it is two's complement. */
public record Shape(int width, boolean isSigned) {
  /** The widest signal: the least that the Verilog standard asks every tool to handle. */
  public static final int MAX_WIDTH = 65_536;

  /** Refuses a width outside 0..{@value #MAX_WIDTH}. */
  public Shape {
    if (width < 0 || width > MAX_WIDTH) {
      throw new ElaborationException(
          Label.caller() + ": a width must be 0.." + MAX_WIDTH + ", not " + width);
    }
  }

  /** Returns the shape of the integers 0..2^width - 1. */
  public static Shape unsigned(int width) {
    return new Shape(width, false);
  }

  /** Returns the shape of the integers -2^(width-1)..2^(width-1) - 1. */
  public static Shape signed(int width) {
    return new Shape(width, true);
  }

  /** Returns how many unsigned bits hold 0..largest: none for 0, eight for 255. */
  public static int bitsFor(long largest) {
    return Long.SIZE - Long.numberOfLeadingZeros(largest);
  }

  /** Returns whether the value is in this shape's range. */
  public boolean holds(BigInteger value) {
    if (value.signum() == 0) {
      return true;
    }
    return isSigned ? value.bitLength() < width : value.signum() > 0 && value.bitLength() <= width;
  }

  /** Returns the value in this shape's range that has the same low bits as the argument. */
  public BigInteger wrap(BigInteger value) {
    if (holds(value)) {
      return value;
    }
    BigInteger modulus = BigInteger.ONE.shiftLeft(width);
    BigInteger low = value.and(modulus.subtract(BigInteger.ONE));
    return holds(low) ? low : low.subtract(modulus);
  }

  BigInteger largest() {
    int magnitude = isSigned ? Math.max(0, width - 1) : width;
    return BigInteger.ONE.shiftLeft(magnitude).subtract(BigInteger.ONE);
  }

  BigInteger smallest() {
    return isSigned && width > 0 ? largest().not() : BigInteger.ZERO;
  }

  @Override
  public String toString() {
    return width + (isSigned ? " signed" : " unsigned") + (width == 1 ? " bit" : " bits");
  }
}
