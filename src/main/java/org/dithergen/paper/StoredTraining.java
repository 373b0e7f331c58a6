package org.dithergen.paper;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Trains a classifier by minibatch gradient descent on the cross-entropy, with a rate that falls
 * linearly to zero. The arithmetic is float32, and every weight and bias is rounded to its storage
 * after each update. The seed fixes the first weights and the order of the images, so runs that
 * differ only in their storage can be compared in pairs.
 */
final class StoredTraining {
  static final int BATCH = 64;

  /** How often the loss is recorded. */
  private static final int STRETCHES = 10;

  /** The widths of the image and of each layer. */
  private final int[] widths;

  /** By layer, a row of weights for each input, and then the row of biases. */
  private final float[][][] layers;

  private final float[][][] gradients;
  private final float[][] activations;
  private final float[] flat;
  private final float[] flatGradient;

  /**
   * What a run came to.
   *
   * @param accuracy on the test images, in per cent
   * @param losses the mean training loss in each tenth of the run
   */
  record Result(double accuracy, List<Double> losses) {
    double loss() {
      return losses.get(losses.size() - 1);
    }
  }

  StoredTraining(List<Integer> hidden) {
    widths =
        Stream.of(List.of(Images.PIXELS), hidden, List.of(Images.CLASSES))
            .flatMap(List::stream)
            .mapToInt(Integer::intValue)
            .toArray();
    layers = matrices();
    gradients = matrices();
    activations = Arrays.stream(widths).mapToObj(float[]::new).toArray(float[][]::new);
    flat =
        new float
            [IntStream.range(0, layers.length)
                .map(layer -> (widths[layer] + 1) * widths[layer + 1])
                .sum()];
    flatGradient = new float[flat.length];
  }

  private float[][][] matrices() {
    return IntStream.range(1, widths.length)
        .mapToObj(layer -> new float[widths[layer - 1] + 1][widths[layer]])
        .toArray(float[][][]::new);
  }

  int weights() {
    return flat.length;
  }

  String shape() {
    return StringUtils.join(widths, '-');
  }

  /** Once for each instance. */
  Result train(Images training, Images test, int steps, float rate, Storage storage, long seed) {
    return train(training, test, steps, rate, storage, Optimiser.PLAIN, seed);
  }

  /** The same with another optimiser. */
  Result train(
      Images training,
      Images test,
      int steps,
      float rate,
      Storage storage,
      Optimiser optimiser,
      long seed) {
    Random random = new Random(seed);
    for (int layer = 0; layers.length > 1 && layer < layers.length; layer++) {
      for (int input = 0; input < widths[layer]; input++) {
        for (int output = 0; output < widths[layer + 1]; output++) {
          layers[layer][input][output] =
              (float) (Math.sqrt(2.0 / widths[layer]) * random.nextGaussian());
        }
      }
    }
    Consumer<float[]> store = storage.open(flat.length, seed);
    update(store);
    int[] order = IntStream.range(0, training.size()).toArray();
    List<DoubleSummaryStatistics> losses =
        Stream.generate(DoubleSummaryStatistics::new).limit(STRETCHES).toList();
    int place = 0;
    for (int step = 0; step < steps; step++) {
      for (int count = 0; count < BATCH; count++, place = (place + 1) % order.length) {
        ArrayUtils.swap(order, place, place + random.nextInt(order.length - place));
        losses
            .get(step * STRETCHES / steps)
            .accept(learn(training.image(order[place]), training.label(order[place])));
      }
      float now = rate * (steps - step) / steps;
      update(
          weights -> {
            optimiser.step(weights, flatGradient, now);
            store.accept(weights);
          });
    }
    return new Result(
        Network.accuracy(test, index -> scores(test.image(index))),
        losses.stream().map(DoubleSummaryStatistics::getAverage).toList());
  }

  private double[] scores(double[] image) {
    for (int i = 0; i < image.length; i++) {
      activations[0][i] = (float) image[i];
    }
    for (int layer = 0; layer < layers.length; layer++) {
      float[] sums = activations[layer + 1];
      System.arraycopy(layers[layer][widths[layer]], 0, sums, 0, sums.length);
      for (int input = 0; input < widths[layer]; input++) {
        // A sum that is not positive gives 0, by the ReLU.
        if (activations[layer][input] > 0) {
          addTo(sums, layers[layer][input], activations[layer][input]);
        }
      }
    }
    return IntStream.range(0, Images.CLASSES)
        .mapToDouble(i -> activations[layers.length][i])
        .toArray();
  }

  /** Adds one image's gradient, and returns its loss. */
  private double learn(double[] image, int label) {
    double[] scores = scores(image);
    double top = StatUtils.max(scores);
    double[] odds = Arrays.stream(scores).map(score -> StrictMath.exp(score - top)).toArray();
    double total = StatUtils.sum(odds);
    float[] slopes = new float[odds.length];
    for (int i = 0; i < slopes.length; i++) {
      slopes[i] = (float) (odds[i] / total - (i == label ? 1 : 0));
    }
    for (int layer = layers.length - 1; layer >= 0; layer--) {
      float[] earlier = new float[widths[layer]];
      for (int input = 0; input < earlier.length; input++) {
        if (activations[layer][input] > 0) {
          addTo(gradients[layer][input], slopes, activations[layer][input]);
          for (int output = 0; layer > 0 && output < slopes.length; output++) {
            earlier[input] += layers[layer][input][output] * slopes[output];
          }
        }
      }
      addTo(gradients[layer][earlier.length], slopes, 1);
      slopes = earlier;
    }
    return StrictMath.log(total) + top - scores[label];
  }

  /** Lets something change all the weights, with the gradient laid out as they are. */
  private void update(Consumer<float[]> change) {
    int next = 0;
    for (int layer = 0; layer < layers.length; layer++) {
      for (int row = 0; row <= widths[layer]; row++, next += widths[layer + 1]) {
        System.arraycopy(gradients[layer][row], 0, flatGradient, next, widths[layer + 1]);
        Arrays.fill(gradients[layer][row], 0);
        System.arraycopy(layers[layer][row], 0, flat, next, widths[layer + 1]);
      }
    }
    change.accept(flat);
    next = 0;
    for (float[][] layer : layers) {
      for (float[] row : layer) {
        System.arraycopy(flat, next, row, 0, row.length);
        next += row.length;
      }
    }
  }

  private static void addTo(float[] target, float[] values, float factor) {
    for (int i = 0; i < target.length; i++) {
      target[i] += factor * values[i];
    }
  }
}
