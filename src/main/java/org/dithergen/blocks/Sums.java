package org.dithergen.blocks;

import java.util.List;
import java.util.function.BinaryOperator;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;

/** Adder trees. */
final class Sums {
  private Sums() {}

  /** Combines the terms pairwise, in as few levels as can be. */
  static Signal tree(List<Signal> terms, BinaryOperator<Signal> add) {
    int half = terms.size() / 2;
    return half == 0
        ? terms.get(0)
        : add.apply(
            tree(terms.subList(0, half), add), tree(terms.subList(half, terms.size()), add));
  }

  /** A parallel counter: how many of the pulses are 1. */
  static Signal ones(ModuleBuilder m, List<Signal> pulses) {
    if (pulses.size() < 2) {
      return pulses.isEmpty() ? m.constant(0, 0) : pulses.get(0);
    }
    // One pulse rides on the carry input, which makes each level a row of full adders.
    int width = Shape.bitsFor(pulses.size());
    int half = Integer.highestOneBit(pulses.size());
    return ones(m, pulses.subList(1, half))
        .extend(width)
        .add(ones(m, pulses.subList(half, pulses.size())).extend(width))
        .add(pulses.get(0).extend(width));
  }
}
