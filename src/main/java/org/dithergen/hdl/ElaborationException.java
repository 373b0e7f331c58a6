package org.dithergen.hdl;

/** A mistake in a design. The message names the signal and the designer's Java file and line. */
public final class ElaborationException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  ElaborationException(String message) {
    super(message);
  }

  static ElaborationException at(String location, String module, String problem) {
    return new ElaborationException(location + ": in module '" + module + "': " + problem);
  }
}
