package org.dithergen.blocks.common;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;

/**
 * A counter that goes start, start + step, ... modulo N.
 *
 * @param last high at the N-th value, after which the start comes again
 */
public record ModuloCounter(Signal value, Signal last) {
  /**
   * The values that a strided counter takes.
   *
   * @param length N, to which the step is coprime unless the counter is restarted in time
   */
  public record Sequence(int length, long start, long step) {
    long first() {
      return start % length;
    }

    long stride() {
      return step % length;
    }

    long last() {
      return (start + (length - 1) * step) % length;
    }
  }

  /** (a + b) mod N, and whether the sum reached N. */
  public record Sum(Signal value, Signal wraps) {}

  /** Counts 0..length-1 in the register NAME. */
  public static ModuloCounter count(ModuleBuilder m, String name, int length, Signal advance) {
    return count(m, name, length, advance, m.constant(1, 0));
  }

  private static ModuloCounter count(
      ModuleBuilder m, String name, int length, Signal advance, Signal restart) {
    if (length == 1) {
      return new ModuloCounter(m.constant(0, 0), m.constant(1, 1));
    }
    Register value = m.register(name, Precision.indexBits(length)).resetTo(0);
    Signal last =
        m.wire(
            name + "_last", value.eq(Constants.named(m, "last_" + name, "", value, length - 1L)));
    Signal next = mux(restart, value.constant(0), value.add(1));
    value.nextWhen(
        advance, Integer.bitCount(length) == 1 ? next : mux(last, value.constant(0), next));
    return new ModuloCounter(value, last);
  }

  /** As {@link #count}, but a value is the last too if it comes with the early flag. */
  public static ModuloCounter countUntil(
      ModuleBuilder m, String name, int length, Signal advance, Signal early) {
    Register value = m.register(name, Precision.indexBits(length)).resetTo(0);
    Signal full = value.eq(Constants.named(m, "last_" + name, "", value, length - 1L));
    Signal last = m.wire(name + "_last", full.or(early));
    value.nextWhen(advance, mux(last, value.constant(0), value.add(Math.min(1, length - 1))));
    return new ModuloCounter(value, last);
  }

  /**
   * As {@link #count}, with its last flag in a register, for where that steers much logic. It goes
   * back to 0 at an advance with restart.
   */
  public static ModuloCounter countAhead(
      ModuleBuilder m, String name, int length, Signal advance, Signal restart) {
    if (length <= 2) {
      return count(m, name, length, advance, restart);
    }
    Register value = m.register(name, Precision.indexBits(length)).resetTo(0);
    Signal last =
        m.register(name + "_last", 1)
            .resetTo(0)
            .nextWhen(
                advance,
                value
                    .eq(Constants.named(m, name + "_before_last", "", value, length - 2L))
                    .and(restart.not()));
    value.nextWhen(advance, mux(last.or(restart), value.constant(0), value.add(1)));
    return new ModuloCounter(value, last);
  }

  /**
   * Follows the sequence in NAME_position. It goes back to the start at an advance with restart.
   */
  public static ModuloCounter strided(
      ModuleBuilder m, String name, Sequence sequence, Signal advance, Signal restart) {
    int length = sequence.length;
    Register value = m.register(name + "_position", Precision.indexBits(length));
    Signal first = Constants.named(m, name + "_first_position", "", value, sequence.first());
    Signal stride =
        Constants.named(
            m,
            name + "_stride",
            "The step from one position to the next, modulo " + length + ".",
            value,
            sequence.stride());
    value
        .resetTo(first)
        .nextWhen(advance, mux(restart, first, add(m, name, value, stride, length).value));
    Signal last =
        Constants.named(
            m,
            name + "_last_position",
            "The position after " + (length - 1) + " strides; the next is the first again.",
            value,
            sequence.last());
    return new ModuloCounter(value, m.wire(name + "_last", value.eq(last)));
  }

  /** As {@link #strided}, but gives ⌊2^bits·value / N⌋, which it tracks as Bresenham's lines do. */
  public static ModuloCounter scaled(
      ModuleBuilder m, String name, Sequence sequence, int bits, Signal advance, Signal restart) {
    int length = sequence.length;
    if (Integer.bitCount(length) == 1) {
      ModuloCounter index = strided(m, name, sequence, advance, restart);
      return new ModuloCounter(concat(index.value, m.constant(bits, 0)).high(bits), index.last);
    }
    long first = sequence.first() << bits;
    long stride = sequence.stride() << bits;
    long last = sequence.last() << bits;
    int twos = Math.min(bits, Integer.numberOfTrailingZeros(length));
    int modulus = length >> twos;
    m.comment("The index times 2^%s / %s, as a quotient and a remainder.".formatted(bits, length));
    Register value = m.register(name + "_position", bits);
    Register rest = m.register(name + "_remainder", Precision.indexBits(modulus));
    Signal firstValue = Constants.named(m, name + "_first_position", "", value, first / length);
    Signal firstRest =
        Constants.named(m, name + "_first_remainder", "", rest, first % length >> twos);
    Signal step = Constants.named(m, name + "_stride", "", value, stride / length);
    Sum sum =
        add(
            m,
            name,
            rest,
            Constants.named(m, name + "_stride_remainder", "", rest, stride % length >> twos),
            modulus);
    value
        .resetTo(firstValue)
        .nextWhen(advance, mux(restart, firstValue, value.add(step).add(sum.wraps.extend(bits))));
    rest.resetTo(firstRest).nextWhen(advance, mux(restart, firstRest, sum.value));
    Signal atLast =
        value
            .eq(Constants.named(m, name + "_last_position", "", value, last / length))
            .and(
                rest.eq(
                    Constants.named(m, name + "_last_remainder", "", rest, last % length >> twos)));
    return new ModuloCounter(value, m.wire(name + "_last", atLast));
  }

  /** Adds two numbers that lie below the modulus. */
  public static Sum add(ModuleBuilder m, String name, Signal a, Signal b, int modulus) {
    Signal sum = m.wire(name + "_sum", a.addGrowing(b));
    if (Integer.bitCount(modulus) == 1) {
      return new Sum(a.add(b), sum.msb());
    }
    Signal low = sum.low(a.width());
    Signal turn = Constants.named(m, name + "_modulus", "", low, modulus);
    Signal wraps = m.wire(name + "_wraps", sum.ge(turn.extend(sum.width())));
    return new Sum(mux(wraps, low.subtract(turn), low), wraps);
  }
}
