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
import org.dithergen.catalog.contract.ErrorTally;
import org.dithergen.data.Decimal;
import org.dithergen.data.NumberFile;
import org.dithergen.spec.MatmulSpec;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Spelling;

/**
 * Multiplies the matrices in two files on the matrix engine, and writes the product as bare CSV.
 */
public final class MatrixRun {
  private final MatrixEngine engine;
  private final MatmulSpec usual;
  private final MatrixRanges ranges;

  /** The range is "LO,HI" or "auto". */
  public MatrixRun(MatrixEngine engine, Optional<String> range) {
    this.engine = engine;
    if (range.isPresent() && engine.hasChosenZero()) {
      throw new SpecException(
          "--range decides the zero points; drop it, or drop --left-zero and --right-zero");
    }
    usual = engine.usual;
    ranges = new MatrixRanges(usual, range);
  }

  /** Returns a line that sums up the errors. */
  public String run(
      Path leftFile, Path rightFile, Runner runner, PrintWriter out, Consumer<String> notes) {
    double[][] right =
        NumberFile.matrix(
            rightFile, ranges.allowed(usual.rightZero()), MatrixEngine.MOST_NUMBERS, notes);
    try (NumberFile left = NumberFile.open(leftFile, ranges.allowed(usual.leftZero()), notes);
        SpooledRows spool = new SpooledRows()) {
      MatrixEngine.requireFit(left, rightFile, right.length, right[0].length);
      Iterator<double[]> rows = ranges.isAuto() ? spool.keep(left) : left.iterator();
      Levels leftLevels = ranges.levels("left", usual.leftZero(), spool.numbers);
      Levels rightLevels =
          ranges.levels(
              "right",
              usual.rightZero(),
              Arrays.stream(right).flatMapToDouble(Arrays::stream).summaryStatistics());
      Design design =
          engine.sized(right.length, right[0].length, leftLevels.zero(), rightLevels.zero());
      ErrorTally errors = new ErrorTally();
      BiConsumer<double[], double[]> writer =
          (row, product) -> {
            RealProduct.compare(row, right, product, errors);
            out.print(Arrays.stream(product).mapToObj(Decimal::of).collect(joining(",", "", "\n")));
          };
      String used =
          new RealProduct(design, leftLevels, rightLevels).multiply(rows, right, runner, writer);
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
}
