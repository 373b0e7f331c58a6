package org.dithergen.hdl;

import java.math.BigInteger;
import java.util.Collections;
import java.util.List;

/**
 * A value in a module. Operators make new signals and never drop a bit unasked: operands must have
 * the same shape, and a constant must fit the signal that it meets.
 */
public sealed class Signal permits Wire, Register {
  final Draft draft;
  final int id;

  /** Whether only constants and parameters feed it. */
  final boolean fixed;

  private final Shape shape;

  Signal(Draft draft, int id, Shape shape, boolean fixed) {
    this.draft = draft;
    this.id = id;
    this.shape = shape;
    this.fixed = fixed;
  }

  /** Returns {@code whenHigh} where the one-bit select is 1, else {@code whenLow}. */
  public static Signal mux(Signal select, Signal whenHigh, Signal whenLow) {
    Draft draft = select.draft;
    Node node =
        new Node.Mux(
            whenHigh.width(),
            draft.idOf(select, Shape.unsigned(1), "a mux select"),
            draft.idOf(whenHigh),
            whenHigh.partner(whenLow));
    boolean fixed = select.fixed && whenHigh.fixed && whenLow.fixed;
    return new Signal(draft, draft.add(node), whenHigh.shape, fixed);
  }

  /** Returns a constant where the one-bit select is 1, else {@code whenLow}. */
  public static Signal mux(Signal select, long whenHigh, Signal whenLow) {
    return mux(select, whenLow.constant(whenHigh), whenLow);
  }

  /** Returns {@code whenHigh} where the one-bit select is 1, else a constant. */
  public static Signal mux(Signal select, Signal whenHigh, long whenLow) {
    return mux(select, whenHigh, whenHigh.constant(whenLow));
  }

  /** Returns the parts side by side, the most significant first, as an unsigned value. */
  public static Signal concat(Signal... parts) {
    return concat(List.of(parts));
  }

  /** Returns the parts side by side, the most significant first, as an unsigned value. */
  public static Signal concat(List<? extends Signal> parts) {
    if (parts.isEmpty()) {
      throw new ElaborationException(Label.caller() + ": concat needs at least one signal");
    }
    Draft draft = parts.get(0).draft;
    Shape shape = Shape.unsigned(parts.stream().mapToInt(Signal::width).sum());
    Node node = new Node.Concat(shape.width(), parts.stream().map(draft::idOf).toList());
    return new Signal(draft, draft.add(node), shape, parts.stream().allMatch(part -> part.fixed));
  }

  /** Returns the width and signedness. */
  public final Shape shape() {
    return shape;
  }

  /** Returns the number of bits. */
  public final int width() {
    return shape.width();
  }

  /** Returns the same bits read as two's complement. */
  public final Signal asSigned() {
    return withSign(true);
  }

  /** Returns the same bits read as an unsigned number. */
  public final Signal asUnsigned() {
    return withSign(false);
  }

  /** Returns every bit inverted. */
  public final Signal not() {
    return new Signal(draft, draft.add(new Node.Not(width(), id)), shape, fixed);
  }

  /** Returns the bitwise AND, signed only if both operands are. */
  public final Signal and(Signal other) {
    return bitwise(Operator.AND, other);
  }

  /** Returns the bitwise AND with a constant. */
  public final Signal and(long value) {
    return and(constant(value));
  }

  /** Returns the bitwise OR, signed only if both operands are. */
  public final Signal or(Signal other) {
    return bitwise(Operator.OR, other);
  }

  /** Returns the bitwise OR with a constant. */
  public final Signal or(long value) {
    return or(constant(value));
  }

  /** Returns the bitwise XOR, signed only if both operands are. */
  public final Signal xor(Signal other) {
    return bitwise(Operator.XOR, other);
  }

  /** Returns the bitwise XOR with a constant. */
  public final Signal xor(long value) {
    return xor(constant(value));
  }

  /** Returns one bit: whether any bit is 1. */
  public final Signal any() {
    return ne(0);
  }

  /** Returns one bit: whether every bit is 1. */
  public final Signal all() {
    return not().eq(0);
  }

  /** Returns the sum at the same width, wrapping on overflow. */
  public final Signal add(Signal other) {
    return binary(Operator.ADD, partner(other), other, shape);
  }

  /** Returns the sum with a constant at the same width, wrapping on overflow. */
  public final Signal add(long value) {
    return add(constant(value));
  }

  /** Returns the exact sum, one bit wider; unsigned, the top bit is the carry. */
  public final Signal addGrowing(Signal other) {
    partner(other);
    return extend(width() + 1).add(other.extend(width() + 1));
  }

  /** Returns the exact sum with a constant, one bit wider. */
  public final Signal addGrowing(long value) {
    return addGrowing(constant(value));
  }

  /** Returns the sum at the same width, clamped to the range. */
  public final Signal addSaturating(Signal other) {
    return addGrowing(other).saturate(shape);
  }

  /** Returns the sum with a constant at the same width, clamped to the range. */
  public final Signal addSaturating(long value) {
    return addSaturating(constant(value));
  }

  /** Returns the difference at the same width, wrapping on overflow. */
  public final Signal subtract(Signal other) {
    return binary(Operator.SUBTRACT, partner(other), other, shape);
  }

  /** Returns the difference with a constant at the same width, wrapping on overflow. */
  public final Signal subtract(long value) {
    return subtract(constant(value));
  }

  /** Returns the exact difference, one bit wider and always signed. */
  public final Signal subtractGrowing(Signal other) {
    partner(other);
    return extend(width() + 1).subtract(other.extend(width() + 1)).asSigned();
  }

  /** Returns the exact difference with a constant, one bit wider and always signed. */
  public final Signal subtractGrowing(long value) {
    return subtractGrowing(constant(value));
  }

  /** Returns the difference at the same width, clamped to the range. */
  public final Signal subtractSaturating(Signal other) {
    return subtractGrowing(other).saturate(shape);
  }

  /** Returns the difference with a constant at the same width, clamped to the range. */
  public final Signal subtractSaturating(long value) {
    return subtractSaturating(constant(value));
  }

  /** Returns zero minus this at the same width, wrapping on overflow. */
  public final Signal negate() {
    return constant(0).subtract(this);
  }

  /** Returns the exact product, as wide as both operands together. Their signs must agree. */
  public final Signal multiply(Signal other) {
    return CompoundOperators.multiply(this, other);
  }

  /**
   * Returns the exact product with a constant, wider by the bits that the constant needs. It may be
   * negative only if this is signed.
   */
  public final Signal multiply(long value) {
    BigInteger number = BigInteger.valueOf(value);
    Shape least = new Shape(number.bitLength() + (shape.isSigned() ? 1 : 0), shape.isSigned());
    if (!least.holds(number)) {
      throw draft.error(
          this
              + " is unsigned, and so is its product; extend() it by a bit and use asSigned() to multiply by "
              + value);
    }
    return multiply(draft.constant(least, number, ""));
  }

  /** Returns the product at the same width, wrapping on overflow. */
  public final Signal multiplyWrapping(Signal other) {
    return binary(Operator.MULTIPLY, partner(other), other, shape);
  }

  /** Returns the product with a constant at the same width, wrapping on overflow. */
  public final Signal multiplyWrapping(long value) {
    return multiplyWrapping(constant(value));
  }

  /** Returns one bit: this = other. */
  public final Signal eq(Signal other) {
    return binary(Operator.EQUAL, partner(other), other, Shape.unsigned(1));
  }

  /** Returns one bit: this = value. */
  public final Signal eq(long value) {
    return eq(constant(value));
  }

  /** Returns one bit: this ≠ other. */
  public final Signal ne(Signal other) {
    return eq(other).not();
  }

  /** Returns one bit: this ≠ value. */
  public final Signal ne(long value) {
    return eq(value).not();
  }

  /** Returns one bit: this &lt; other, as signed numbers if they are signed. */
  public final Signal lt(Signal other) {
    Operator less = shape.isSigned() ? Operator.LESS_SIGNED : Operator.LESS;
    return binary(less, partner(other), other, Shape.unsigned(1));
  }

  /** Returns one bit: this &lt; value. */
  public final Signal lt(long value) {
    return lt(constant(value));
  }

  /** Returns one bit: this ≤ other. */
  public final Signal le(Signal other) {
    return gt(other).not();
  }

  /** Returns one bit: this ≤ value. */
  public final Signal le(long value) {
    return gt(value).not();
  }

  /** Returns one bit: this &gt; other. */
  public final Signal gt(Signal other) {
    return other.lt(this);
  }

  /** Returns one bit: this &gt; value. */
  public final Signal gt(long value) {
    return gt(constant(value));
  }

  /** Returns one bit: this ≥ other. */
  public final Signal ge(Signal other) {
    return lt(other).not();
  }

  /** Returns one bit: this ≥ value. */
  public final Signal ge(long value) {
    return lt(value).not();
  }

  /** Shifts left at the same width: zeros come in, and the top bits fall off. */
  public final Signal shiftLeft(int places) {
    return CompoundOperators.shiftLeft(this, places);
  }

  /** Shifts left at the same width by an unsigned amount of any size. */
  public final Signal shiftLeft(Signal places) {
    return CompoundOperators.shift(Operator.SHIFT_LEFT, this, places);
  }

  /** Shifts right at the same width, rounding down: a signed value keeps its sign. */
  public final Signal shiftRight(int places) {
    return CompoundOperators.shiftRight(this, places);
  }

  /** Shifts right at the same width by an unsigned amount of any size. */
  public final Signal shiftRight(Signal places) {
    Operator right = shape.isSigned() ? Operator.SHIFT_RIGHT_SIGNED : Operator.SHIFT_RIGHT;
    return CompoundOperators.shift(right, this, places);
  }

  /** Returns {@code count} bits, which may be none, from bit {@code lsb} up; unsigned. */
  public final Signal slice(int lsb, int count) {
    if (lsb < 0 || count < 0 || count > width() - lsb) {
      throw draft.error(
          "%s has %s bits, so %s bits from bit %s are out of range; extend() it or take fewer"
              .formatted(this, width(), count, lsb));
    }
    Node node = new Node.Slice(count, id, lsb);
    return new Signal(draft, draft.add(node), Shape.unsigned(count), fixed);
  }

  /** Returns one bit; bit 0 is the least significant. */
  public final Signal bit(int index) {
    return slice(index, 1);
  }

  /** Returns the most significant bit. */
  public final Signal msb() {
    return high(1);
  }

  /** Returns the least significant bits; unsigned. */
  public final Signal low(int count) {
    return slice(0, count);
  }

  /** Returns the most significant bits; unsigned. */
  public final Signal high(int count) {
    return slice(width() - count, count);
  }

  /** Returns copies side by side; unsigned. */
  public final Signal repeat(int copies) {
    if (copies < 0 || copies > Shape.MAX_WIDTH) {
      throw draft.error("cannot make " + copies + " copies of " + this);
    }
    return copies == 0 ? low(0) : concat(Collections.nCopies(copies, this));
  }

  /** Returns the same number in at least as many bits. */
  public final Signal extend(int newWidth) {
    return CompoundOperators.extend(this, newWidth);
  }

  /** Returns the number in the target's range that is nearest to this one. */
  public final Signal saturate(Shape target) {
    return CompoundOperators.saturate(this, target);
  }

  /** Returns a constant of this signal's shape. */
  public final Signal constant(long value) {
    BigInteger number = BigInteger.valueOf(value);
    return draft.constant(shape, number, shape.holds(number) ? "" : ", the shape of " + this);
  }

  final Signal withSign(boolean signed) {
    return new Signal(draft, id, new Shape(width(), signed), fixed);
  }

  final Signal binary(Operator operator, int right, Signal other, Shape result) {
    Node node = new Node.Binary(result.width(), operator, id, right);
    return new Signal(draft, draft.add(node), result, fixed && other.fixed);
  }

  private Signal bitwise(Operator operator, Signal other) {
    int right = partner(other.withSign(shape.isSigned()));
    boolean signed = shape.isSigned() && other.shape.isSigned();
    return binary(operator, right, other, new Shape(width(), signed));
  }

  /** The node of a second operand, which must match this one. */
  private int partner(Signal other) {
    int right = draft.idOf(other);
    if (!shape.equals(other.shape)) {
      throw draft.mismatch(toString(), shape, other);
    }
    return right;
  }

  /** Returns the name in quotes, or for an expression the nearest name that feeds it. */
  @Override
  public final String toString() {
    List<Node> path = draft.pathToName(id);
    Node node = path.get(path.size() - 1);
    String prefix = path.size() > 1 ? "an expression of " : "";
    if (node instanceof Node.CellOutput output) {
      String cell = draft.cells.get(output.cell()).label().name();
      return prefix + "'" + cell + "." + output.port() + "'";
    }
    return prefix + (node instanceof Node.Named n ? "'" + n.label().name() + "'" : "a constant");
  }
}
