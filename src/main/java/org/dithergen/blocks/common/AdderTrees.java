package org.dithergen.blocks.common;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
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

  /**
   * A number that is a sum plus a carry.
   *
   * @param carry one bit, or none
   */
  public record Carried(Signal sum, Signal carry) {}

  /**
   * The exact sum of terms of one shape. Each adder takes in one carry, so one is left. A pipeline
   * is told of the end of each level.
   */
  public static Carried growing(ModuleBuilder m, String name, List<Carried> terms, Runnable pause) {
    List<Carried> level = terms;
    for (int span = 2; level.size() > 1; span *= 2) {
      List<Carried> sums = new ArrayList<>();
      for (int i = 0; i < level.size(); i += 2) {
        Carried first = level.get(i);
        int width = first.sum.width() + 1;
        Signal sum = first.sum.extend(width).asUnsigned();
        if (i + 1 < level.size()) {
          Carried second = level.get(i + 1);
          sum = sum.add(second.sum.extend(width).asUnsigned()).add(second.carry.extend(width));
        }
        int from = i / 2 * span;
        String own = "%s_%sto%s".formatted(name, from, from + span - 1);
        sums.add(
            new Carried(
                m.wire(own, first.sum.shape().isSigned() ? sum.asSigned() : sum), first.carry));
      }
      level = sums;
      pause.run();
    }
    return level.get(0);
  }

  /**
   * a·(b + 1) for unsigned numbers, as a tree of adders over b's bits. A pipeline is told of the
   * end of each level.
   */
  public static Signal timesOneMore(
      ModuleBuilder m, String name, Signal a, Signal b, Runnable pause) {
    if (b.width() == 0) {
      return a;
    }
    Signal wide = a.extend(a.width() + 1);
    // The lowest row counts once more, which spares an adder.
    List<Signal> rows =
        IntStream.range(0, b.width())
            .mapToObj(
                bit ->
                    bit == 0
                        ? m.wire(name + "_row0", Signal.mux(b.bit(0), wide.shiftLeft(1), wide))
                        : m.wire(name + "_row" + bit, a.and(b.bit(bit).repeat(a.width()))))
            .toList();
    for (int span = 1; rows.size() > 1; span *= 2) {
      List<Signal> sums = new ArrayList<>();
      for (int row = 0; row < rows.size(); row += 2) {
        int bits = Math.min(2 * span, b.width() - row * span);
        Signal low = rows.get(row);
        int above = a.width() + bits - span;
        if (row + 1 == rows.size()) {
          sums.add(low);
          continue;
        }
        Signal upper =
            low.high(low.width() - span).extend(above).add(rows.get(row + 1).extend(above));
        sums.add(
            m.wire(
                "%s_%sto%s".formatted(name, row * span, row * span + bits - 1),
                Signal.concat(upper, low.low(span))));
      }
      rows = sums;
      pause.run();
    }
    return rows.get(0).extend(a.width() + b.width());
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
