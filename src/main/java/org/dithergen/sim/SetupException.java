package org.dithergen.sim;

import org.dithergen.Internal;

/** The user must mend what a simulation was given: a declaration, a data file or a limit. */
@Internal
public final class SetupException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  SetupException(String message) {
    super(message);
  }
}
