package org.dithergen.hdl;

import org.dithergen.Internal;

/** A mistake in a design. The message names the signal and the designer's Java file and line. */
public final class ElaborationException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Given a message that starts with the line at fault. */
  @Internal
  public ElaborationException(String message) {
    super(message);
  }

  static ElaborationException at(String location, String module, String problem) {
    return new ElaborationException(location + ": in module '" + module + "': " + problem);
  }
}
