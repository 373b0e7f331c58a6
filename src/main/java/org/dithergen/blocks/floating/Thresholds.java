package org.dithergen.blocks.floating;

import java.util.HashMap;
import java.util.Map;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;

/** Compares a value with constants in gates. Yosys would map each comparison to a carry chain. */
final class Thresholds {
  private final ModuleBuilder m;
  private final String name;
  private final Signal value;
  private final Map<String, Signal> named = new HashMap<>();

  /** For an unsigned value, whose name starts those of the wires. */
  Thresholds(ModuleBuilder m, String name, Signal value) {
    this.m = m;
    this.name = name;
    this.value = value;
  }

  /** Whether the value is at least a positive constant. */
  Signal atLeast(long least) {
    return least >> value.width() != 0 ? m.constant(1, 0) : lowBitsReach(value.width(), least);
  }

  /** The constant's top run of ones must be matched, and a run of zeros may be beaten. */
  private Signal lowBitsReach(int width, long least) {
    boolean ones = least >> (width - 1) != 0;
    int below = Shape.bitsFor(ones ? (1L << width) - 1 - least : least);
    Signal run = value.slice(below, width - below);
    long rest = least & ((1L << below) - 1);
    Signal top = ones ? run.eq((1L << run.width()) - 1) : run.any();
    if (rest == 0) {
      return top;
    }
    Signal others = lowBitsReach(below, rest);
    Signal both = ones ? top.and(others) : top.or(others);
    return width == value.width()
        ? both
        : named.computeIfAbsent(
            "%s_low%s_reach_%s".formatted(name, width, least), wire -> m.wire(wire, both));
  }
}
