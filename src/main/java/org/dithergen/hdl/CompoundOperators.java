package org.dithergen.hdl;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.math.BigInteger;

/** The operators of {@link Signal} that are built from several nodes. */
final class CompoundOperators {
  /** The widest signed multiplication that Verilator has. */
  private static final int SIGNED_PRODUCT_BITS = 512;

  private CompoundOperators() {}

  static Signal zeros(Signal like, int width) {
    return like.draft.constant(Shape.unsigned(width), BigInteger.ZERO, "");
  }

  static Signal extend(Signal value, int width) {
    if (width < value.width()) {
      throw value.draft.error(
          "cannot extend %s from %s to %s bits; use low() or saturate() to narrow it"
              .formatted(value, value.width(), width));
    }
    boolean signed = value.shape().isSigned();
    int extra = width - value.width();
    if (extra == 0) {
      return value;
    }
    if (signed && value.width() > 0) {
      return concat(value.msb().repeat(extra), value).asSigned();
    }
    Signal wide = concat(zeros(value, extra), value);
    return signed ? wide.asSigned() : wide;
  }

  static Signal multiply(Signal a, Signal b) {
    boolean signed = a.shape().isSigned();
    int right = a.draft.idOf(b);
    if (signed != b.shape().isSigned()) {
      throw a.draft.mismatch(a.toString(), new Shape(b.width(), signed), b);
    }
    Shape product = new Shape(a.width() + b.width(), signed);
    if (signed && product.width() > SIGNED_PRODUCT_BITS) {
      // At the product's own width, signed and unsigned multiplication give the same bits.
      Signal wide = b.extend(product.width());
      return a.extend(product.width()).binary(Operator.MULTIPLY, wide.id, wide, product);
    }
    return a.binary(signed ? Operator.MULTIPLY_SIGNED : Operator.MULTIPLY, right, b, product);
  }

  static Signal shiftLeft(Signal value, int places) {
    int moved = distance(value, places);
    return concat(value.low(value.width() - moved), zeros(value, moved))
        .withSign(value.shape().isSigned());
  }

  static Signal shiftRight(Signal value, int places) {
    int moved = distance(value, places);
    Signal fill =
        value.shape().isSigned() && moved > 0 ? value.msb().repeat(moved) : zeros(value, moved);
    return concat(fill, value.high(value.width() - moved)).withSign(value.shape().isSigned());
  }

  private static int distance(Signal value, int places) {
    if (places < 0) {
      throw value.draft.error("cannot shift " + value + " by " + places + "; shift the other way");
    }
    return Math.min(places, value.width());
  }

  /** Clamps the amount first: simulators disagree about amounts of more than 32 bits. */
  static Signal shift(Operator operator, Signal value, Signal places) {
    value.draft.idOf(places, Shape.unsigned(places.width()), "a shift amount");
    Shape enough = Shape.unsigned(Math.min(places.width(), Shape.bitsFor(value.width())));
    Signal amount = places.saturate(enough);
    return value.binary(operator, amount.id, amount, value.shape());
  }

  /** The next of 0..count-1, going round; the index has just the bits for those. */
  static Signal following(Signal index, int count) {
    Signal next = index.add(Math.min(1, count - 1));
    return Integer.bitCount(count) == 1 ? next : mux(index.eq(count - 1L), index.constant(0), next);
  }

  /** Looks at the bits that are dropped, since a comparison would cost a carry chain. */
  static Signal saturate(Signal value, Shape target) {
    Shape source = value.shape();
    Signal result =
        value
            .extend(Math.max(value.width(), target.width()))
            .low(target.width())
            .withSign(target.isSigned());
    Signal negative = source.isSigned() && value.width() > 0 ? value.msb() : zeros(value, 1);
    int size = source.largest().bitLength();
    int kept = Math.min(size, target.largest().bitLength());
    Signal dropped = value.slice(kept, size - kept);
    Signal above = negative.not().and(dropped.any());
    Signal below =
        target.isSigned() && target.width() > 0 ? negative.and(dropped.all().not()) : negative;
    int signBits = target.width() - target.largest().bitLength();
    Signal end =
        concat(negative.low(signBits), negative.not().repeat(target.width() - signBits))
            .withSign(target.isSigned());
    return mux(above.or(below), end, result);
  }
}
