package org.dithergen.hdl;

import java.util.Locale;
import org.dithergen.Internal;

/**
 * An assertion, an assumption or a cover, as its designer stated it.
 *
 * @param location the Java file and line
 */
@Internal
public record Check(Kind kind, String location, String message) {
  static final int LONGEST_MESSAGE = 200;

  /** What is said of the condition. */
  public enum Kind {
    /** It is 1 in every cycle. */
    ASSERTION,
    /** Whoever drives the module keeps it 1 in every cycle. */
    ASSUMPTION,
    /** It can be 1. */
    COVER;

    /** As messages spell it. */
    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The line and the message. */
  @Override
  public String toString() {
    return location + ": " + message;
  }
}
