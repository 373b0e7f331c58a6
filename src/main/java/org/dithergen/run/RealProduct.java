package org.dithergen.run;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.array.MatmulDefinition;
import org.dithergen.catalog.array.MatrixProducts;
import org.dithergen.catalog.contract.ErrorTally;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.spec.MatmulSpec;
import org.dithergen.support.MappedIterator;

/**
 * A product of real matrices on the matrix engine. Where the engine counts from a number other than
 * 0, the terms which that adds to each sum are worked out exactly.
 */
public final class RealProduct {
  private final Design design;
  private final MatrixProducts behaviour;
  private final MatmulSpec spec;
  private final Levels leftLevels;
  private final Levels rightLevels;

  /** For an engine with no zero points, whose levels span low..high on both sides. */
  public RealProduct(Design design, double low, double high) {
    this(design, Levels.spanning(low, high), Levels.spanning(low, high));
  }

  /** The two sides must count from the same number. */
  RealProduct(Design design, Levels left, Levels right) {
    this.design = design;
    this.behaviour = MatmulDefinition.products(design.settings());
    this.spec = behaviour.spec();
    this.leftLevels = left;
    this.rightLevels = right;
  }

  /** The engine for a right matrix of this shape. */
  public static Design design(Settings settings, double[][] right) {
    return MatrixEngine.design(settings, right.length, right[0].length);
  }

  /** Hands over each left row with its row of the product, and returns what computed them. */
  public String multiply(
      Iterator<double[]> left,
      double[][] right,
      Runner runner,
      BiConsumer<double[], double[]> rows) {
    double origin = leftLevels.origin(spec);
    double leftUnit = leftLevels.unit(spec);
    double rightUnit = rightLevels.unit(spec);
    double[] columnSums = new double[right[0].length];
    Arrays.setAll(
        columnSums, column -> Arrays.stream(right).mapToDouble(row -> row[column] - origin).sum());
    Deque<double[]> waiting = new ArrayDeque<>();
    Iterator<Operation> operations =
        behaviour.operations(
            Arrays.stream(right).map(row -> rightLevels.codes(row, spec)).toArray(long[][]::new),
            MappedIterator.of(
                left,
                row -> {
                  waiting.add(row);
                  return leftLevels.codes(row, spec);
                }));
    return runner.play(
        design,
        operations,
        (operation, outputs, model) -> {
          double[] row = waiting.remove();
          double rowSum = origin == 0 ? 0 : Arrays.stream(row).sum();
          long[] sums = behaviour.sums(outputs);
          double[] product = new double[sums.length];
          Arrays.setAll(
              product,
              column ->
                  sums[column] * leftUnit * rightUnit + origin * (rowSum + columnSums[column]));
          rows.accept(row, product);
        });
  }

  /** Adds the errors of a row of a product. */
  public static void compare(double[] row, double[][] matrix, double[] product, ErrorTally errors) {
    double[] exact = exact(row, matrix);
    IntStream.range(0, exact.length).forEach(column -> errors.add(product[column] - exact[column]));
  }

  /** A row times a matrix in floating point. */
  public static double[] exact(double[] row, double[][] matrix) {
    double[] sums = new double[matrix[0].length];
    for (int j = 0; j < row.length; j++) {
      double factor = row[j];
      double[] terms = matrix[j];
      for (int column = 0; factor != 0 && column < sums.length; column++) {
        sums[column] += factor * terms[column];
      }
    }
    return sums;
  }
}
