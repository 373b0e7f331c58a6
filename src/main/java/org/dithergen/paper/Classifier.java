package org.dithergen.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.run.Engine;
import org.dithergen.run.RealProduct;
import org.dithergen.support.MappedIterator;
import org.dithergen.text.Spelling;

/**
 * A network whose products run on the signed matrix engine. As in the paper, each layer's weights
 * are scaled to [-1, 1], and its inputs, which are never negative, use the upper half of that
 * range.
 */
final class Classifier {
  private final Network network;
  private final Images images;
  private final List<double[][]> scaled = new ArrayList<>();
  private final double[] weightScale;

  /** The largest input that each layer sees in floating point. Larger ones are clipped. */
  private final double[] inputScale;

  final double baseline;

  Classifier(Network network, Images images) {
    this.network = network;
    this.images = images;
    int layers = network.weights.size();
    inputScale = new double[layers];
    Arrays.setAll(inputScale, layer -> layer == 0 ? 1 : Double.MIN_NORMAL);
    baseline =
        Network.accuracy(
            images,
            index -> {
              List<double[]> all = network.activations(images.image(index));
              Arrays.setAll(
                  inputScale, layer -> Math.max(inputScale[layer], StatUtils.max(all.get(layer))));
              return all.get(layers);
            });
    weightScale =
        network.weights.stream()
            .mapToDouble(
                matrix ->
                    Arrays.stream(matrix)
                        .flatMapToDouble(Arrays::stream)
                        .map(Math::abs)
                        .reduce(Double.MIN_NORMAL, Math::max))
            .toArray();
    for (double[][] matrix : network.weights) {
      double scale = weightScale[scaled.size()];
      scaled.add(
          Arrays.stream(matrix)
              .map(row -> Arrays.stream(row).map(weight -> weight / scale).toArray())
              .toArray(double[][]::new));
    }
  }

  String describe() {
    return "a "
        + network.shape()
        + " network on "
        + images.size()
        + " test images, "
        + Spelling.number(baseline, 4)
        + "% right in floating point";
  }

  /** The accuracy in per cent. Each layer gets a seed of its own. */
  double accuracy(Settings matmul, long seed, Engine engine) {
    IntFunction<double[]> inputs = images::image;
    for (int layer = 0; layer < scaled.size(); layer++) {
      int index = layer;
      double next = layer + 1 < scaled.size() ? inputScale[layer + 1] : 0;
      List<double[]> outputs = new ArrayList<>();
      Design design =
          RealProduct.design(
              matmul
                  .with(Parameters.SIGNED, true)
                  .with(Parameters.SEED, seed * scaled.size() + layer),
              scaled.get(layer));
      new RealProduct(design, -1, 1)
          .multiply(
              MappedIterator.of(IntStream.range(0, images.size()).iterator(), inputs::apply),
              scaled.get(layer),
              engine,
              (row, sums) -> {
                double[] values =
                    network.finish(index, sums, weightScale[index] * inputScale[index]);
                outputs.add(
                    next == 0
                        ? values
                        : Arrays.stream(values).map(value -> Math.min(1, value / next)).toArray());
              });
      inputs = outputs::get;
    }
    return Network.accuracy(images, inputs);
  }
}
