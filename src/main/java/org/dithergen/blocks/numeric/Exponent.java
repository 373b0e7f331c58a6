package org.dithergen.blocks.numeric;

import static org.dithergen.hdl.Signal.mux;

import java.util.function.Function;
import org.dithergen.blocks.common.Constants;
import org.dithergen.blocks.common.Wording;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.number.ScaleFormat;

/**
 * The exponent of a significand's top bit: a signal less a bias. A change of bias costs nothing.
 *
 * @param least the least exponent that a number other than 0 can have
 * @param greatest the same for the greatest; that of an infinity lies above it
 */
record Exponent(Signal field, int bias, int least, int greatest) {
  /** One that is the same for every number. */
  static Exponent fixed(ModuleBuilder m, int value) {
    return new Exponent(m.constant(1, 0), -value, value, value);
  }

  /** That of a scale in E8M0. */
  static Exponent ofScale(Signal code) {
    return new Exponent(code, ScaleFormat.BIAS, -ScaleFormat.BIAS, ScaleFormat.BIAS);
  }

  /** The narrowest shape that holds these two numbers. */
  static Shape spanning(int least, int greatest) {
    int bits = Shape.bitsFor(Math.max(Math.max(1, greatest), -1L - least));
    return least < 0 ? Shape.signed(bits + 1) : Shape.unsigned(bits);
  }

  Signal atLeast(ModuleBuilder m, String name, int exponent) {
    return Comparisons.atLeast(m, name, field, (long) exponent + bias);
  }

  Signal below(ModuleBuilder m, String name, int exponent) {
    return Comparisons.below(m, name, field, (long) exponent + bias);
  }

  /** Its field under another bias, wrapped to a shape. */
  Signal rebiased(ModuleBuilder m, int other, Shape shape) {
    return rebiased(m, "rebias", other, shape);
  }

  /** The same with a name for the difference, in a module that has several. */
  Signal rebiased(ModuleBuilder m, String name, int other, Shape shape) {
    Signal own = wrapped(shape);
    long change = Math.abs(other - bias) % (1L << shape.width());
    String low =
        change == Math.abs(other - bias)
            ? ""
            : ": the low %s bits of %s".formatted(shape.width(), Math.abs(other - bias));
    Signal amount =
        Constants.named(
            m, name, "From a bias of %s to one of %s%s.".formatted(bias, other, low), own, change);
    Signal sum = other > bias ? own.add(amount) : own.subtract(amount);
    return shape.isSigned() ? sum.asSigned() : sum;
  }

  /** That of a product. */
  Exponent plus(ModuleBuilder m, String name, Exponent other) {
    return of(
        m,
        name,
        shape -> wrapped(shape).add(other.wrapped(shape)),
        new Exponent(field, bias + other.bias, least + other.least, greatest + other.greatest));
  }

  /** That of a number 2^places times as large, which costs nothing. */
  Exponent raised(int places) {
    return new Exponent(field, bias - places, least + places, greatest + places);
  }

  /** That of a quotient. */
  Exponent minus(ModuleBuilder m, Exponent other) {
    return of(
        m,
        "exponent_difference",
        shape -> wrapped(shape).subtract(other.wrapped(shape)),
        new Exponent(field, bias - other.bias, least - other.greatest, greatest - other.least));
  }

  /** One with the bias and the range of another, given what makes its field in a shape. */
  private static Exponent of(
      ModuleBuilder m, String name, Function<Shape, Signal> field, Exponent like) {
    Shape shape = spanning(like.least + like.bias, like.greatest + like.bias);
    Signal bits = field.apply(shape);
    return new Exponent(
        m.wire(name, shape.isSigned() ? bits.asSigned() : bits),
        like.bias,
        like.least,
        like.greatest);
  }

  /** This less one bit. */
  Exponent lowered(ModuleBuilder m, Signal bit) {
    return of(
        m,
        "quotient_exponent",
        shape -> wrapped(shape).subtract(bit.extend(shape.width())),
        new Exponent(field, bias, least - 1, greatest));
  }

  /** This held to a range, in few bits; where a flag is high, the low end of that. */
  Exponent confined(ModuleBuilder m, int low, int high, Signal lowest) {
    int own = -low;
    Shape shape = spanning(0, high + own);
    Signal inside = rebiased(m, "held_rebias", own, shape);
    Signal top =
        Constants.named(m, "top_exponent", "All above it give the same.", inside, high + own);
    Signal held =
        mux(
            below(m, "far_below", low).or(lowest),
            0,
            mux(atLeast(m, "far_above", high), top, inside));
    return new Exponent(m.wire("held_exponent", held), own, low, high);
  }

  /** By how much it falls short of an exponent, modulo 2^bits. */
  Signal shortfall(ModuleBuilder m, int exponent, int bits) {
    Signal low = wrapped(Shape.unsigned(bits));
    String comment =
        "The exponent that needs no shift: the low %s of %s."
            .formatted(Wording.count(bits, "bit"), exponent + bias);
    return Constants.named(
            m, "unshifted_exponent", comment, low, Math.floorMod(exponent + bias, 1 << bits))
        .subtract(low);
  }

  /** The field's bits, cut or extended. */
  Signal wrapped(Shape shape) {
    return field.extend(Math.max(field.width(), shape.width())).low(shape.width());
  }
}
