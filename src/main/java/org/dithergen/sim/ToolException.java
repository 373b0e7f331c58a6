package org.dithergen.sim;

import org.dithergen.Internal;
import org.jspecify.annotations.Nullable;

/** An outside tool is missing or failed. The message has the tool's own last words. */
public final class ToolException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** For dithergen's own use. */
  @Internal
  public ToolException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
