package org.dithergen.hdl;

import java.math.BigInteger;
import org.dithergen.Internal;

/**
 * What a binary node computes. Operands are equally wide, except that a product may be as wide as
 * both together and a shift takes an amount of at most 17 bits.
 */
@Internal
public enum Operator {
  AND,
  OR,
  XOR,
  ADD,
  SUBTRACT,
  MULTIPLY,
  MULTIPLY_SIGNED,
  EQUAL,
  LESS,
  LESS_SIGNED,
  SHIFT_LEFT,
  SHIFT_RIGHT,
  SHIFT_RIGHT_SIGNED;

  /** The result for unsigned operand bits, still to be wrapped to the node's width. */
  public BigInteger apply(BigInteger a, int widthA, BigInteger b, int widthB) {
    return switch (this) {
      case AND -> a.and(b);
      case OR -> a.or(b);
      case XOR -> a.xor(b);
      case ADD -> a.add(b);
      case SUBTRACT -> a.subtract(b);
      case MULTIPLY -> a.multiply(b);
      case MULTIPLY_SIGNED -> signed(a, widthA).multiply(signed(b, widthB));
      case EQUAL -> bit(a.equals(b));
      case LESS -> bit(a.compareTo(b) < 0);
      case LESS_SIGNED -> bit(signed(a, widthA).compareTo(signed(b, widthB)) < 0);
      case SHIFT_LEFT -> a.shiftLeft(b.intValueExact());
      case SHIFT_RIGHT -> a.shiftRight(b.intValueExact());
      case SHIFT_RIGHT_SIGNED -> signed(a, widthA).shiftRight(b.intValueExact());
    };
  }

  private static BigInteger signed(BigInteger bits, int width) {
    return Shape.signed(width).wrap(bits);
  }

  private static BigInteger bit(boolean value) {
    return value ? BigInteger.ONE : BigInteger.ZERO;
  }
}
