package org.dithergen.project;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.data.NumberFile;
import org.dithergen.data.Range;

/** Reads the tables that some parameters name. */
public final class TableParameters {
  private static final int MOST_NUMBERS = 16_384;

  private TableParameters() {}

  /** The settings with one more parameter. A table's file is looked for from the given folder. */
  public static Settings with(
      Settings settings, Parameter<?> parameter, String text, Path folder, Consumer<String> notes) {
    if (!parameter.kind().isFile()) {
      return settings.with(parameter.name(), text);
    }
    Path file = folder.resolve(text);
    boolean points = parameter.kind() == Parameter.Kind.POINTS;
    double most = parameter.kind() == Parameter.Kind.TABLE ? 1 : 1e12;
    return settings.withTable(
        parameter.name(),
        file.toString(),
        NumberFile.matrix(
            file,
            points ? List.of("x", "y") : List.of(),
            new Range(-most, most, "scale the " + parameter.name()),
            MOST_NUMBERS,
            notes));
  }
}
