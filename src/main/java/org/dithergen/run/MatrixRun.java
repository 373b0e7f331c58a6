package org.dithergen.run;

import static java.util.stream.Collectors.joining;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.dithergen.catalog.contract.ErrorTally;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.io.Decimal;
import org.dithergen.io.NumberFile;
import org.dithergen.io.Range;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Spelling;

/**
 * Multiplies the matrices in two files on the matrix engine, and writes the product as bare CSV.
 */
public final class MatrixRun {
  private static final int MOST_NUMBERS = 1 << 22;
  private static final double LARGEST_END = 1e100;

  private final Settings settings;
  private final Range range;

  /** The range is "LO,HI"; without one it is [0, 1], or [-1, 1] for a signed engine. */
  public MatrixRun(Settings settings, Optional<String> ends) {
    this.settings = settings;
    boolean signed = settings.get(Parameters.SIGNED).orElse(false);
    String mend =
        signed
            ? "give the data's own with --range LO,HI"
            : "use --signed for [-1, 1], or --range LO,HI";
    this.range = ends.map(MatrixRun::parse).orElse(new Range(signed ? -1 : 0, 1, mend));
  }

  private static Range parse(String text) {
    double[] ends =
        Arrays.stream(text.split(",", -1))
            .mapToDouble(end -> org.apache.commons.lang3.math.NumberUtils.toDouble(end, Double.NaN))
            .toArray();
    if (ends.length != 2
        || !(ends[1] - ends[0] > 1 / LARGEST_END)
        || Math.max(-ends[0], ends[1]) > LARGEST_END) {
      throw new SpecException(
          "--range must be LO,HI with LO below HI, such as -2,2; not " + Spelling.quoted(text));
    }
    return new Range(ends[0], ends[1], "widen --range");
  }

  /** Returns a line that sums up the errors. */
  public String run(
      Path leftFile, Path rightFile, Engine engine, PrintWriter out, Consumer<String> notes) {
    double[][] right = NumberFile.matrix(rightFile, range, MOST_NUMBERS, notes);
    requireSize(Parameters.LENGTH, right.length, "rows");
    requireSize(Parameters.COLS, right[0].length, "columns");
    try (NumberFile left = NumberFile.open(leftFile, range, notes)) {
      if (left.columns() != right.length) {
        throw left.misshapen(
            "rows have %s columns, but %s is %s x %s; the left matrix needs a column for each row of the right"
                .formatted(left.columns(), rightFile, right.length, right[0].length));
      }
      ErrorTally errors = new ErrorTally();
      BiConsumer<double[], double[]> writer =
          (row, product) -> {
            RealProduct.compare(row, right, product, errors);
            out.print(Arrays.stream(product).mapToObj(Decimal::of).collect(joining(",", "", "\n")));
          };
      String used =
          new RealProduct(RealProduct.design(settings, right), range.low(), range.high())
              .multiply(left.iterator(), right, engine, writer);
      return "Frobenius error %s (%s x %s product from %s)"
          .formatted(
              Spelling.number(errors.norm(), 6),
              errors.count() / right[0].length,
              right[0].length,
              used);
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
