package org.dithergen.hdl;

import org.dithergen.Internal;

/** What the designer said of a named thing, and where. */
@Internal
public record Label(String name, String comment, String location, Place place) {
  private static final StackWalker WALKER = StackWalker.getInstance();
  private static final String OWN_PACKAGE = Label.class.getPackageName() + ".";

  /** The file and line of the nearest caller outside the language itself. */
  static String caller() {
    return WALKER.walk(
        frames ->
            frames
                .filter(frame -> !isLibrary(frame.getClassName()))
                .findFirst()
                .map(frame -> frame.getFileName() + ":" + frame.getLineNumber())
                .orElse("unknown source"));
  }

  private static boolean isLibrary(String className) {
    return className.startsWith(OWN_PACKAGE) || className.startsWith("java.");
  }

  Label at(Place later) {
    return new Label(name, comment, location, later);
  }
}
