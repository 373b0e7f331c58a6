package org.dithergen.sim;

import org.dithergen.Internal;

/** The hardware gave a wrong value, broke a handshake rule, hung, or failed a check of its own. */
public final class MismatchError extends AssertionError {
  private static final long serialVersionUID = 1L;

  private final long cycle;

  MismatchError(String message) {
    this(message, 0);
  }

  MismatchError(String message, long cycle) {
    super(message, null);
    this.cycle = cycle;
  }

  /** For a check in the Verilog, the cycle in which it failed. */
  @Internal
  public long cycle() {
    return cycle;
  }
}
