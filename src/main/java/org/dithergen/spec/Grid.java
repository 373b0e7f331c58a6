package org.dithergen.spec;

/**
 * The size of a crossbar.
 *
 * @param rows M, the operands x: 1..64
 * @param columns K, the operands y: 1..64
 * @param depth the most operand vectors that one read-out sums: 1..2^20
 */
public record Grid(int rows, int columns, int depth) {
  /** Refuses a size that is out of range. */
  public Grid {
    Limits.require("rows", rows, 1, 64);
    Limits.require("cols", columns, 1, 64);
    Limits.require("depth", depth, 1, 1 << 20);
  }
}
