package org.dithergen.hdl;

import static org.dithergen.hdl.Signal.concat;

import java.math.BigInteger;

/**
 * A fixed-point number: a signal that stands for bits / 2^fractionBits. Arithmetic aligns the
 * points and grows to stay exact; only {@link #floor}, {@link #round} and {@link #saturate} lose
 * anything.
 */
public record Fixed(Signal bits, int fractionBits) {
  /** Refuses a point that lies outside the bits. */
  public Fixed {
    if (fractionBits < 0 || fractionBits > bits.width()) {
      throw bits.draft.error(
          "%s has %s bits, so it cannot have %s fraction bits; extend() it first"
              .formatted(bits, bits.width(), fractionBits));
    }
  }

  /** Returns the number of bits before the point, the sign included. */
  public int integerBits() {
    return bits.width() - fractionBits;
  }

  /** Returns the exact sum. */
  public Fixed add(Fixed other) {
    return new Fixed(alignedWith(other).addGrowing(other.alignedWith(this)), finer(other));
  }

  /** Returns the exact difference, which is signed. */
  public Fixed subtract(Fixed other) {
    return new Fixed(alignedWith(other).subtractGrowing(other.alignedWith(this)), finer(other));
  }

  /** Returns the exact product. */
  public Fixed multiply(Fixed other) {
    return new Fixed(bits.multiply(other.bits), fractionBits + other.fractionBits);
  }

  /** Returns the value with this many fraction bits, rounded towards minus infinity. */
  public Fixed floor(int newFractionBits) {
    int added = newFractionBits - fractionBits;
    // A signed value with no integer bit still needs its sign once the fraction is gone.
    Signal source = bits.extend(Math.max(bits.width(), bits.shape().isSigned() ? 1 - added : 0));
    Signal moved =
        added >= 0
            ? concat(source, CompoundOperators.zeros(bits, added))
            : source.high(source.width() + added);
    return new Fixed(moved.withSign(bits.shape().isSigned()), newFractionBits);
  }

  /** Returns the nearest value with this many fraction bits; halves go up. It gains a bit. */
  public Fixed round(int newFractionBits) {
    Signal wide = bits.extend(Math.max(bits.width(), fractionBits + 1) + 1);
    int dropped = fractionBits - newFractionBits;
    BigInteger half = dropped > 0 ? BigInteger.ONE.shiftLeft(dropped - 1) : BigInteger.ZERO;
    Signal raised = wide.add(bits.draft.constant(wide.shape(), half, ""));
    return new Fixed(raised, fractionBits).floor(newFractionBits);
  }

  /** Returns the value clamped to this many integer bits, the sign included. */
  public Fixed saturate(int newIntegerBits) {
    Shape target = new Shape(newIntegerBits + fractionBits, bits.shape().isSigned());
    return new Fixed(bits.saturate(target), fractionBits);
  }

  private int finer(Fixed other) {
    return Math.max(fractionBits, other.fractionBits);
  }

  private Signal alignedWith(Fixed other) {
    int width = Math.max(integerBits(), other.integerBits()) + finer(other);
    return floor(finer(other)).bits.extend(width);
  }
}
