package org.dithergen.blocks;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Precision;

/**
 * A counter that goes start, start + step, ... modulo N.
 *
 * @param last high at the N-th value, after which the start comes again
 */
record Walk(Signal value, Signal last) {
  /** Counts 0..length-1. */
  static Walk count(ModuleBuilder m, String name, int length, Signal advance) {
    Register value = m.register(name, Precision.indexBits(length)).resetTo(0);
    Signal last = value.eq(length - 1L);
    Signal next = value.add(Math.min(1, length - 1));
    value.nextWhen(
        advance, Integer.bitCount(length) == 1 ? next : mux(last, value.constant(0), next));
    return new Walk(value, last);
  }

  /** Goes back to the start at an advance with restart high. */
  static Walk strided(
      ModuleBuilder m,
      String name,
      int length,
      long start,
      long step,
      Signal advance,
      Signal restart) {
    Register value = m.register(name, Precision.indexBits(length)).resetTo(start % length);
    Signal next =
        addModulo(m, name + "_next", value, value.constant(step % length), length)
            .low(value.width());
    value.nextWhen(advance, mux(restart, value.constant(start % length), next));
    return new Walk(value, value.eq((start + (length - 1) * step) % length));
  }

  /** As {@link #strided}, but gives ⌊2^bits·value / N⌋, which it tracks as Bresenham's lines do. */
  static Walk scaled(
      ModuleBuilder m,
      String name,
      int length,
      int bits,
      long start,
      long step,
      Signal advance,
      Signal restart) {
    if (Integer.bitCount(length) == 1) {
      Walk index = strided(m, name, length, start, step, advance, restart);
      return new Walk(concat(index.value, m.constant(bits, 0)).high(bits), index.last);
    }
    long first = (start % length) << bits;
    long stride = (step % length) << bits;
    long end = ((start + (length - 1) * step) % length) << bits;
    int twos = Math.min(bits, Integer.numberOfTrailingZeros(length));
    Register rest =
        m.register(name + "_remainder", Precision.indexBits(length >> twos))
            .resetTo(first % length >> twos);
    Signal sum =
        addModulo(
            m,
            name + "_remainder_next",
            rest,
            rest.constant(stride % length >> twos),
            length >> twos);
    rest.nextWhen(
        advance, mux(restart, rest.constant(first % length >> twos), sum.low(rest.width())));
    Register value = m.register(name, bits).resetTo(first / length);
    value.nextWhen(
        advance,
        mux(
            restart,
            value.constant(first / length),
            value.add(stride / length).add(sum.msb().extend(bits))));
    return new Walk(value, value.eq(end / length).and(rest.eq(end % length >> twos)));
  }

  /** Whether a + b reaches the modulus, above (a + b) mod the modulus. Both lie below it. */
  static Signal addModulo(ModuleBuilder m, String name, Signal a, Signal b, int modulus) {
    Signal sum = m.wire(name, a.addGrowing(b));
    if (Integer.bitCount(modulus) == 1) {
      return sum;
    }
    Signal wraps = m.wire(name + "_wraps", sum.ge(modulus));
    return concat(wraps, mux(wraps, sum.low(a.width()).subtract(modulus), sum.low(a.width())));
  }
}
