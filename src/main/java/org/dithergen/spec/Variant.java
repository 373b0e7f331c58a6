package org.dithergen.spec;

/** When a matrix product rounds its operands, for a p×q matrix times a q×r one. */
public enum Variant {
  /** Both operands of every partial product: 2pqr roundings. */
  PER_PRODUCT,
  /** The left matrix once, and the right operand of every partial product: pq(r + 1). */
  LEFT_ONCE,
  /** Each matrix once: (p + r)q. */
  SEPARATE
}
