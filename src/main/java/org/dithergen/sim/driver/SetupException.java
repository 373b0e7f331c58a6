package org.dithergen.sim.driver;

/** The user must mend what a simulation was given: a declaration, a data file or a limit. */
public final class SetupException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  public SetupException(String message) {
    super(message);
  }
}
