package org.dithergen.blocks.numeric;

import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;

/**
 * Compares a value with a constant in gates. Yosys would give each comparison a carry chain, of a
 * cell for each bit.
 */
final class Comparisons {
  private Comparisons() {}

  /** A wire that says whether a value is at least a constant. Its comment has the plain form. */
  static Signal atLeast(ModuleBuilder m, String name, Signal value, long least) {
    return named(m, name, value, " >= ", least, reaches(value, least));
  }

  /** The same for whether it is less. */
  static Signal below(ModuleBuilder m, String name, Signal value, long limit) {
    return named(m, name, value, " < ", limit, falls(value, limit));
  }

  /** Whether it is below 0. */
  static Signal negative(Signal value) {
    return value.high(value.shape().isSigned() ? 1 : 0).any();
  }

  private static Signal named(
      ModuleBuilder m, String name, Signal value, String relation, long constant, Signal gates) {
    return m.comment("In gates: " + value.toString().replace("'", "") + relation + constant + ".")
        .wire(name, gates);
  }

  private static Signal reaches(Signal value, long least) {
    if (!value.shape().isSigned()) {
      return compare(value, least, true);
    }
    Signal rest = value.low(value.width() - 1);
    return least >= 0
        ? value.msb().not().and(compare(rest, least, true))
        : value.msb().not().or(compare(rest, least + (1L << rest.width()), true));
  }

  private static Signal falls(Signal value, long limit) {
    if (!value.shape().isSigned()) {
      return compare(value, limit, false);
    }
    Signal rest = value.low(value.width() - 1);
    return limit >= 0
        ? value.msb().or(compare(rest, limit, false))
        : value.msb().and(compare(rest, limit + (1L << rest.width()), false));
  }

  /** To reach a constant, its top run of ones must be matched, and a run of zeros may be beaten. */
  private static Signal compare(Signal value, long constant, boolean reaching) {
    if (constant <= 0 || constant >> value.width() != 0) {
      return value.low(0).any().constant(reaching == constant <= 0 ? 1 : 0);
    }
    boolean ones = constant >> (value.width() - 1) != 0;
    int below = Shape.bitsFor(ones ? (1L << value.width()) - 1 - constant : constant);
    Signal run = value.high(value.width() - below);
    Signal same = run.eq(ones ? (1L << run.width()) - 1 : 0);
    Signal rest = compare(value.low(below), constant & ((1L << below) - 1), reaching);
    return ones == reaching ? same.and(rest) : same.not().or(rest);
  }
}
