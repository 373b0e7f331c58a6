package org.dithergen.spec;

import org.dithergen.Internal;

/** When a matrix product rounds its operands, for a p×q matrix times a q×r one. */
public enum Variant {
  /** Both operands of every partial product: 2pqr roundings. */
  PER_PRODUCT,
  /** The left matrix once, and the right operand of every partial product: pq(r + 1). */
  LEFT_ONCE,
  /** Each matrix once: (p + r)q. */
  SEPARATE;

  /** Whether left elements are rounded as they arrive, and stored as k bits. */
  @Internal
  public boolean roundsLeftOnce() {
    return switch (this) {
      case LEFT_ONCE, SEPARATE -> true;
      case PER_PRODUCT -> false;
    };
  }

  /** Whether right elements are rounded as they arrive, and stored as k bits. */
  @Internal
  public boolean roundsRightOnce() {
    return switch (this) {
      case SEPARATE -> true;
      case PER_PRODUCT, LEFT_ONCE -> false;
    };
  }
}
