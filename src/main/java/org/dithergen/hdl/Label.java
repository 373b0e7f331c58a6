package org.dithergen.hdl;

import java.util.stream.Stream;
import org.dithergen.Internal;

/** What the designer said of a named thing, and where. */
@Internal
public record Label(String name, String comment, String location, Place place) {
  private static final StackWalker WALKER = StackWalker.getInstance();
  private static final String OWN_PACKAGE = Label.class.getPackageName() + ".";

  /** The file and line of the nearest caller outside the language itself. */
  static String caller() {
    return callerOf(OWN_PACKAGE);
  }

  /** The same outside the classes whose names start so. */
  public static String callerOf(String prefix) {
    return WALKER.walk(
        frames ->
            frames
                .filter(
                    frame ->
                        Stream.of(OWN_PACKAGE, "java.", prefix)
                            .noneMatch(frame.getClassName()::startsWith))
                .findFirst()
                .map(frame -> frame.getFileName() + ":" + frame.getLineNumber())
                .orElse("unknown source"));
  }

  Label at(Place later) {
    return new Label(name, comment, location, later);
  }
}
