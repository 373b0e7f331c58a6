package org.dithergen.run;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.array.MatmulDefinition;
import org.dithergen.catalog.contract.ErrorTally;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.data.Decimal;
import org.dithergen.data.NumberFile;
import org.dithergen.spec.MatmulSpec;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Spelling;

/**
 * Multiplies the matrices in two files on the matrix engine, and writes the product as bare CSV.
 */
public final class MatrixRun {
  private static final int MOST_NUMBERS = 1 << 22;

  private final Settings settings;
  private final MatmulSpec usual;
  private final MatrixRanges ranges;

  /** The range is "LO,HI" or "auto". */
  public MatrixRun(Settings settings, Optional<String> range) {
    this.settings = settings;
    if (range.isPresent()
        && (settings.get(MatmulDefinition.LEFT_ZERO).isPresent()
            || settings.get(MatmulDefinition.RIGHT_ZERO).isPresent())) {
      throw new SpecException(
          "--range decides the zero points; drop it, or drop --left-zero and --right-zero");
    }
    // Sizes come from the files; these stand in for them while the other options are read.
    Settings sized = settings.with(Parameters.LANES, 1);
    usual =
        MatmulDefinition.products(RealProduct.design(sized, new double[1][1]).settings()).spec();
    ranges = new MatrixRanges(usual, range);
  }

  /** Returns a line that sums up the errors. */
  public String run(
      Path leftFile, Path rightFile, Engine engine, PrintWriter out, Consumer<String> notes) {
    double[][] right =
        NumberFile.matrix(rightFile, ranges.allowed(usual.rightZero()), MOST_NUMBERS, notes);
    requireSize(Parameters.LENGTH, right.length, "rows");
    requireSize(Parameters.COLS, right[0].length, "columns");
    try (NumberFile left = NumberFile.open(leftFile, ranges.allowed(usual.leftZero()), notes);
        SpooledRows spool = new SpooledRows()) {
      if (left.columns() != right.length) {
        throw left.misshapen(
            "rows have %s columns, but %s is %s x %s; the left matrix needs a column for each row of the right"
                .formatted(left.columns(), rightFile, right.length, right[0].length));
      }
      Iterator<double[]> rows = ranges.isAuto() ? spool.keep(left) : left.iterator();
      Levels leftLevels = ranges.levels("left", usual.leftZero(), spool.numbers);
      Levels rightLevels =
          ranges.levels(
              "right",
              usual.rightZero(),
              Arrays.stream(right).flatMapToDouble(Arrays::stream).summaryStatistics());
      Design design =
          RealProduct.design(
              settings
                  .with(MatmulDefinition.LEFT_ZERO, leftLevels.zero())
                  .with(MatmulDefinition.RIGHT_ZERO, rightLevels.zero()),
              right);
      ErrorTally errors = new ErrorTally();
      BiConsumer<double[], double[]> writer =
          (row, product) -> {
            RealProduct.compare(row, right, product, errors);
            out.print(Arrays.stream(product).mapToObj(Decimal::of).collect(joining(",", "", "\n")));
          };
      String used =
          new RealProduct(design, leftLevels, rightLevels).multiply(rows, right, engine, writer);
      ranges.notes().forEach(notes);
      String zeros =
          leftLevels.zero() + rightLevels.zero() == 0
              ? ""
              : ", with --left-zero " + leftLevels.zero() + " --right-zero " + rightLevels.zero();
      return "Frobenius error %s (%s x %s product from %s%s)%s"
          .formatted(
              Spelling.number(errors.norm(), 6),
              errors.count() / right[0].length,
              right[0].length,
              used,
              zeros,
              ranges.remark());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void requireSize(Parameter<Integer> parameter, int size, String what) {
    if (settings.get(parameter).orElse(size) != size) {
      throw new SpecException(
          "the right matrix has "
              + size
              + " "
              + what
              + ", which decides "
              + parameter.option()
              + "; drop that option");
    }
  }
}
