package org.dithergen.spec;

import java.util.Arrays;
import org.dithergen.Internal;

/** The checked weights and biases of a network layer: one row for each output. */
@Internal
public final class Layer {
  private static final int MAX_WEIGHTS = 16_384;
  private static final int MAX_SIDE = 1024;

  private final double[][] weights;
  private final double[] bias;

  /** Copies the numbers, which must lie in [-1, 1]. */
  public Layer(double[][] weights, double[] bias) {
    int rows = Limits.require("the number of rows of weights", weights.length, 1, MAX_SIDE);
    int columns =
        Limits.require("the number of columns of weights", weights[0].length, 1, MAX_SIDE);
    Limits.require("the number of weights", rows * columns, 1, MAX_WEIGHTS);
    if (bias.length != rows) {
      throw new SpecException(
          "the bias needs one value for each of the %s rows of weights, not %s"
              .formatted(rows, bias.length));
    }
    this.bias = checked(bias, rows, "the bias");
    this.weights = new double[rows][];
    Arrays.setAll(
        this.weights,
        row -> checked(weights[row], columns, "row " + (row + 1) + " of the weights"));
  }

  private static double[] checked(double[] values, int count, String what) {
    if (values.length != count) {
      throw new SpecException(what + " must have " + count + " values, not " + values.length);
    }
    for (double value : values) {
      if (!(Math.abs(value) <= 1)) {
        throw new SpecException(what + " holds " + value + "; scale it to [-1, 1]");
      }
    }
    return values.clone();
  }

  /** The number of outputs. */
  public int rows() {
    return bias.length;
  }

  /** The number of inputs. */
  public int columns() {
    return weights[0].length;
  }

  /** What an input counts for in an output. */
  public double weight(int row, int column) {
    return weights[row][column];
  }

  /** What is added to an output. */
  public double bias(int row) {
    return bias[row];
  }
}
