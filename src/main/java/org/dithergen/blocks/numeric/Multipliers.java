package org.dithergen.blocks.numeric;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;

/** Exact products of integers, in the form that suits their size. */
final class Multipliers {
  /** Up to this, a product takes too few cells to be worth a DSP block. */
  private static final int MOST_BITS_IN_GATES = 4;

  /** Every DSP block multiplies this many. */
  private static final int MOST_BITS_AT_ONCE = 16;

  private Multipliers() {}

  /**
   * b may be signed only if a is, and both are narrow. A pipeline is told of each place where it
   * may pause.
   */
  static Signal product(ModuleBuilder m, String name, Signal a, Signal b, Runnable pause) {
    if (Math.max(a.width(), b.width()) <= MOST_BITS_AT_ONCE) {
      return piece(m, name, a, b);
    }
    List<Signal> across = pieces(a);
    List<Signal> down = pieces(b);
    List<List<Signal>> rows = new ArrayList<>();
    for (int row = 0; row < down.size(); row++) {
      List<Signal> own = new ArrayList<>();
      for (int column = 0; column < across.size(); column++) {
        own.add(piece(m, name + "_" + row + column, across.get(column), down.get(row)));
      }
      rows.add(own);
    }
    pause.run();
    List<Signal> sums = new ArrayList<>();
    for (int row = 0; row < down.size(); row++) {
      sums.add(
          m.wire(
              down.size() == 1 ? name : name + "_row" + row,
              joined(rows.get(row), across.get(0).width())));
    }
    if (down.size() == 1) {
      return sums.get(0);
    }
    if (across.size() > 1) {
      pause.run();
    }
    return m.wire(name, joined(sums, down.get(0).width()));
  }

  /** Of about equal widths, the lowest first. Only the last has a sign. */
  private static List<Signal> pieces(Signal factor) {
    int count = (factor.width() - 1) / MOST_BITS_AT_ONCE + 1;
    int each = (factor.width() + count - 1) / count;
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                i + 1 < count
                    ? factor.slice(i * each, each)
                    : like(factor, factor.high(factor.width() - i * each)))
        .toList();
  }

  /** The sum of products that each lie so many bits above the one before. */
  private static Signal joined(List<Signal> products, int apart) {
    Signal low = products.get(0);
    if (products.size() == 1) {
      return low;
    }
    Signal high = joined(products.subList(1, products.size()), apart);
    Signal rest = like(low, low.high(low.width() - apart)).extend(high.width());
    return like(high, concat(high.asUnsigned().add(rest.asUnsigned()), low.low(apart)));
  }

  private static Signal piece(ModuleBuilder m, String name, Signal a, Signal b) {
    if (Math.max(a.width(), b.width()) <= MOST_BITS_IN_GATES) {
      return inRows(m, name, a, b);
    }
    if (a.shape().isSigned() == b.shape().isSigned()) {
      return m.wire(name, a.multiply(b));
    }
    Signal wide = m.wire(name + "_signed", a.multiply(b.extend(b.width() + 1).asSigned()));
    return m.wire(name, wide.low(a.width() + b.width()).asSigned());
  }

  /** Each row adds a or passes its sum on, which fits one cell for each bit. */
  private static Signal inRows(ModuleBuilder m, String name, Signal a, Signal b) {
    Signal upper = a.constant(0);
    Signal lower = m.constant(0, 0);
    for (int bit = 0; bit < b.width(); bit++) {
      boolean sign = b.shape().isSigned() && bit == b.width() - 1;
      Signal changed = sign ? upper.subtractGrowing(a) : upper.addGrowing(a);
      Signal row =
          m.wire(name + "_row" + bit, mux(b.bit(bit), changed, upper.extend(a.width() + 1)));
      upper = like(a, row.high(a.width()));
      lower = concat(row.bit(0), lower);
    }
    return m.wire(name, like(a, concat(upper, lower)));
  }

  private static Signal like(Signal whole, Signal bits) {
    return whole.shape().isSigned() ? bits.asSigned() : bits;
  }
}
