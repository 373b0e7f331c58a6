package org.dithergen.paper;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.dithergen.data.InputException;
import org.dithergen.data.NumberFile;
import org.dithergen.data.Range;
import org.dithergen.run.RealProduct;
import org.dithergen.spec.SpecException;

/**
 * A classifier of dense layers with a ReLU between them. A layer's weights are inputs × outputs.
 */
final class Network {
  final List<double[][]> weights;
  final List<double[]> biases;

  private static final int MOST_WEIGHTS = 1 << 22;

  Network(List<double[][]> weights, List<double[]> biases) {
    this.weights = weights;
    this.biases = biases;
  }

  /** Reads each layer's weights, which may be stored either way round, and any biases. */
  static Network read(List<Path> weightFiles, List<Path> biasFiles, Consumer<String> notes) {
    if (!biasFiles.isEmpty() && biasFiles.size() != weightFiles.size()) {
      throw new SpecException(
          "give one bias file for each of the " + weightFiles.size() + " weight file(s), or none");
    }
    Network network = new Network(new ArrayList<>(), new ArrayList<>());
    int inputs = Images.PIXELS;
    boolean flipped = false;
    for (Path file : weightFiles) {
      double[][] matrix = NumberFile.matrix(file, Range.ANY, MOST_WEIGHTS, notes);
      String shape = matrix.length + " x " + matrix[0].length;
      // A square layer is taken to lie as the one before it does.
      flipped = matrix.length == matrix[0].length ? flipped : matrix.length != inputs;
      matrix =
          flipped
              ? org.apache.commons.math3.linear.MatrixUtils.createRealMatrix(matrix)
                  .transpose()
                  .getData()
              : matrix;
      boolean last = network.weights.size() == weightFiles.size() - 1;
      if (matrix.length != inputs || (last && matrix[0].length != Images.CLASSES)) {
        throw new InputException(
            "%s: this layer needs %s inputs%s, but its shape is %s"
                .formatted(file, inputs, last ? " and 10 outputs" : "", shape));
      }
      inputs = matrix[0].length;
      network.biases.add(
          biasFiles.isEmpty()
              ? new double[inputs]
              : bias(biasFiles.get(network.weights.size()), inputs, notes));
      network.weights.add(matrix);
    }
    return network;
  }

  private static double[] bias(Path file, int count, Consumer<String> notes) {
    double[] bias =
        Arrays.stream(NumberFile.matrix(file, Range.ANY, MOST_WEIGHTS, notes))
            .flatMapToDouble(Arrays::stream)
            .toArray();
    if (bias.length != count) {
      throw new InputException(
          file + ": this layer needs " + count + " biases, not " + bias.length);
    }
    return bias;
  }

  String shape() {
    return Images.PIXELS + biases.stream().map(bias -> "-" + bias.length).collect(joining());
  }

  /** The image, and then each layer's output, in floating point. */
  List<double[]> activations(double[] image) {
    List<double[]> all = new ArrayList<>(List.of(image));
    for (int layer = 0; layer < weights.size(); layer++) {
      all.add(finish(layer, RealProduct.exact(all.get(layer), weights.get(layer)), 1));
    }
    return all;
  }

  /** Scales a layer's sums, adds its bias, and applies the ReLU unless it is the last. */
  double[] finish(int layer, double[] sums, double scale) {
    double floor = layer == weights.size() - 1 ? Double.NEGATIVE_INFINITY : 0;
    double[] bias = biases.get(layer);
    Arrays.setAll(sums, i -> Math.max(floor, sums[i] * scale + bias[i]));
    return sums;
  }

  /** The share of images, in per cent, whose label has the highest score. */
  static double accuracy(Images images, IntFunction<double[]> scores) {
    int right = 0;
    for (int index = 0; index < images.size(); index++) {
      double[] row = scores.apply(index);
      right += ArrayUtils.indexOf(row, StatUtils.max(row)) == images.label(index) ? 1 : 0;
    }
    return 100.0 * right / images.size();
  }
}
