package org.dithergen.blocks.common;

import java.util.List;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;

/** Sums of many terms, in as few levels as can be. Each larger partial sum has a name. */
public final class AdderTrees {
  /** A sum of no more terms needs no name. */
  private static final int TERMS_A_LINE = 2;

  private final ModuleBuilder m;
  private final String name;
  private final List<Signal> terms;

  private AdderTrees(ModuleBuilder m, String name, List<Signal> terms) {
    this.m = m;
    this.name = name;
    this.terms = terms;
  }

  /** The sum of terms of one shape, wrapping at their width. */
  public static Signal sum(ModuleBuilder m, String name, List<Signal> terms) {
    return new AdderTrees(m, name, terms).sum(0, terms.size());
  }

  /** A parallel counter: how many of the pulses are 1. */
  public static Signal ones(ModuleBuilder m, String name, List<Signal> pulses) {
    return new AdderTrees(m, name, pulses).ones(0, pulses.size());
  }

  private Signal sum(int from, int to) {
    int middle = from + (to - from) / 2;
    return middle == from
        ? terms.get(from)
        : named(from, to, sum(from, middle).add(sum(middle, to)));
  }

  private Signal ones(int from, int to) {
    if (to - from < 2) {
      return from == to ? m.constant(0, 0) : terms.get(from);
    }
    // One pulse rides on the carry input, which makes each level a row of full adders.
    int width = Shape.bitsFor(to - from);
    int middle = from + Integer.highestOneBit(to - from);
    Signal halves = ones(from + 1, middle).extend(width).add(ones(middle, to).extend(width));
    return named(from, to, halves.add(terms.get(from).extend(width)));
  }

  private Signal named(int from, int to, Signal partial) {
    return to - from <= TERMS_A_LINE
        ? partial
        : m.wire(name + "_" + from + "to" + (to - 1), partial);
  }
}
