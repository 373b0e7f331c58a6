package org.dithergen.blocks.numeric;

import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.FloatFormat;

/**
 * An exact number within an operation: an operand, a product or a sum. It is not normalised, so
 * that only the result pays for that.
 *
 * @param name starts the names of the wires that are made from it
 * @param zero high where the significand is 0
 * @param leadingZeros the most that a significand other than 0 has, at any exponent but the least
 */
record Term(String name, Unrounded number, Signal zero, int leadingZeros) {
  /** Takes a code apart. */
  static Term decode(ModuleBuilder m, String name, FloatFormat format, Signal code) {
    String prefix = name + "_";
    Unrounded x = Unrounded.decode(m, prefix, format, code);
    return new Term(
        name,
        new Unrounded(
            x.sign(),
            x.effectiveExponent(m, prefix),
            m.wire(prefix + "significand", x.significand()),
            Unrounded.Form.LOOSE,
            x.specials()),
        m.wire(prefix + "zero", x.significand().eq(0)),
        0);
  }

  int width() {
    return number.significand().width();
  }

  Exponent exponent() {
    return number.exponent();
  }

  Signal sign() {
    return number.sign();
  }

  Term with(Unrounded other) {
    return new Term(name, other, zero, leadingZeros);
  }

  Term negated() {
    return with(number.withSign(sign().not()));
  }

  /** The most leading zeros that a result can lose, if it is subnormal below an exponent. */
  int slack(int floor) {
    return Math.max(leadingZeros, Math.min(width() - 1, exponent().least() - floor));
  }

  /** The exact product. A pipeline is told where the multiplication may start, and may pause. */
  Term times(ModuleBuilder m, String product, Term other, Runnable start, Runnable pause) {
    String prefix = product + "_";
    m.section("The sign and the exponent of " + name + " times " + other.name);
    Signal sign = m.wire(prefix + "sign", sign().xor(other.sign()));
    Signal none = m.wire(prefix + "zero", zero.or(other.zero));
    Unrounded.Specials specials =
        number.specials().times(m, prefix, zero, other.number.specials(), other.zero);
    // Two significands below 2 have a product below 4.
    Exponent exponent = exponent().plus(m, prefix + "exponent", other.exponent()).raised(1);
    start.run();
    m.section("Multiply " + name + " by " + other.name);
    Signal significand =
        Multipliers.product(
            m, prefix + "significand", number.significand(), other.number.significand(), pause);
    return new Term(
        product,
        new Unrounded(sign, exponent, significand, Unrounded.Form.LOOSE, specials),
        none,
        Math.max(leadingZeros + other.width(), other.leadingZeros + width()));
  }
}
