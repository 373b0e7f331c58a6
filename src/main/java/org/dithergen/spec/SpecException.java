package org.dithergen.spec;

import org.dithergen.Internal;

/** A parameter that is out of range or does not apply. The message names it and the mend. */
public final class SpecException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /** For dithergen's own use. */
  @Internal
  public SpecException(String message) {
    super(message);
  }
}
