package org.dithergen.catalog.contract;

import java.util.OptionalInt;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Spelling;

/**
 * How many signals take turns: a number, or as many as a port says at run time.
 *
 * @param count nothing for the port
 */
public record Channels(OptionalInt count) {
  public static final Channels ONE = of(1);

  private static final String PORT = "port";

  public static Channels of(int count) {
    return new Channels(OptionalInt.of(count));
  }

  static Channels parse(String text) {
    if (text.equalsIgnoreCase(PORT)) {
      return new Channels(OptionalInt.empty());
    }
    if (!text.matches("[-+]?\\d.*")) {
      throw new SpecException(
          "channels must be a whole number or port, not " + Spelling.quoted(text));
    }
    return of(Parameter.whole("channels", text));
  }

  public boolean byPort() {
    return count.isEmpty();
  }

  @Override
  public String toString() {
    return byPort() ? PORT : String.valueOf(count.getAsInt());
  }
}
