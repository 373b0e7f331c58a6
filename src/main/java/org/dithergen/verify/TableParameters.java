package org.dithergen.verify;

import java.nio.file.Path;
import java.util.function.Consumer;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.io.NumberFile;
import org.dithergen.io.Range;

/** Reads the tables that some parameters name. */
public final class TableParameters {
  private static final int MOST_NUMBERS = 16_384;

  private TableParameters() {}

  /** The settings with one more parameter. A table's file is looked for from the given folder. */
  public static Settings with(
      Settings settings, Parameter<?> parameter, String text, Path folder, Consumer<String> notes) {
    if (parameter.kind() != Parameter.Kind.TABLE) {
      return settings.with(parameter.name(), text);
    }
    Path file = folder.resolve(text);
    return settings.withTable(
        parameter.name(),
        file.toString(),
        NumberFile.matrix(
            file, new Range(-1, 1, "scale the " + parameter.name()), MOST_NUMBERS, notes));
  }
}
