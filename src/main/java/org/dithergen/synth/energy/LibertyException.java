package org.dithergen.synth.energy;

/**
 * Something in a Liberty file that keeps the energy from being worked out. Its message lacks the
 * file's name.
 */
public final class LibertyException extends RuntimeException {
  private static final long serialVersionUID = 1;

  LibertyException(String problem) {
    super(problem);
  }
}
