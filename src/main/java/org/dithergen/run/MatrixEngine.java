package org.dithergen.run;

import java.nio.file.Path;
import org.dithergen.catalog.Catalog;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.array.MatmulDefinition;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.data.NumberFile;
import org.dithergen.spec.MatmulSpec;
import org.dithergen.spec.SpecException;

/**
 * The matrix engine of a run: one that is made to fit the files, or a folder's, which they must
 * fit.
 */
public final class MatrixEngine {
  static final int MOST_NUMBERS = 1 << 22;

  /** With all but the sizes and the lanes. */
  final MatmulSpec usual;

  private final Settings settings;
  private final boolean isStored;

  /** Given the user's parameters, or a folder's. */
  public MatrixEngine(Settings settings, boolean isStored) {
    this.settings = settings;
    this.isStored = isStored;
    usual =
        MatmulDefinition.products(design(settings.with(Parameters.LANES, 1), 1, 1).settings())
            .spec();
  }

  static Design design(Settings settings, int rows, int columns) {
    return Catalog.block("matmul")
        .design(settings.with(Parameters.LENGTH, rows).with(Parameters.COLS, columns));
  }

  /** Whether the user has chosen a zero point for this run. */
  boolean hasChosenZero() {
    return !isStored
        && (settings.get(MatmulDefinition.LEFT_ZERO).isPresent()
            || settings.get(MatmulDefinition.RIGHT_ZERO).isPresent());
  }

  /** For a right matrix of this size. */
  Design sized(int rows, int columns) {
    return sized(rows, columns, usual.leftZero(), usual.rightZero());
  }

  /** The same with the zero points that the numbers' range needs. */
  Design sized(int rows, int columns, int leftZero, int rightZero) {
    requireSize(Parameters.LENGTH, rows, "rows");
    requireSize(Parameters.COLS, columns, "columns");
    if (isStored && (leftZero != usual.leftZero() || rightZero != usual.rightZero())) {
      throw new SpecException(
          "this range needs an engine with --left-zero %s --right-zero %s, and the folder's has %s and %s; change --range, or generate it so"
              .formatted(leftZero, rightZero, usual.leftZero(), usual.rightZero()));
    }
    return design(
        settings
            .with(MatmulDefinition.LEFT_ZERO, leftZero)
            .with(MatmulDefinition.RIGHT_ZERO, rightZero),
        rows,
        columns);
  }

  private void requireSize(Parameter<Integer> parameter, int size, String what) {
    int wanted = settings.get(parameter).orElse(size);
    if (wanted != size) {
      throw new SpecException(
          "the right matrix has %s %s, ".formatted(size, what)
              + (isStored
                  ? "and the folder's engine takes " + wanted + "; pad or split the matrix"
                  : "which decides " + parameter.option() + "; drop that option"));
    }
  }

  /** Refuses a left matrix that does not go with a right one of this size. */
  static void requireFit(NumberFile left, Path rightFile, int rows, int columns) {
    if (left.columns() != rows) {
      throw left.misshapen(
          "rows have %s columns, but %s is %s x %s; the left matrix needs a column for each row of the right"
              .formatted(left.columns(), rightFile, rows, columns));
    }
  }
}
