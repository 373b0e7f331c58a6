package org.dithergen.sim;

/** The hardware gave a wrong value, broke a handshake rule, or hung. */
public final class MismatchError extends AssertionError {
  private static final long serialVersionUID = 1L;

  MismatchError(String message) {
    super(message, null);
  }
}
