package org.dithergen.paper;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.dithergen.data.Decimal;
import org.dithergen.support.Digest;
import org.dithergen.tools.BuildCache;

/**
 * Trains a classifier by stochastic gradient descent on the cross-entropy, one image a step, with a
 * rate that falls linearly to zero. It uses one thread and strict arithmetic, so it is repeatable.
 *
 * @param hidden the sizes of the layers between the image and the classes
 * @param rate the learning rate at the start
 */
record Training(List<Integer> hidden, int epochs, double rate) {

  /** Goes up whenever the method changes, so that cached networks are not taken for new ones. */
  private static final String METHOD = "1";

  /** The network for a folder's training images, from the cache if it is there. */
  Network network(Path folder, Consumer<String> notes) {
    List<String> ingredients = new ArrayList<>(List.of(METHOD, toString()));
    try {
      ingredients.add(Digest.of(Files.readAllBytes(Images.find(folder, "train-images", 3))));
      ingredients.add(Digest.of(Files.readAllBytes(Images.find(folder, "train-labels", 1))));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Path entry =
        new BuildCache(BuildCache.defaultFolder())
            .get(
                "network",
                ingredients,
                into -> save(train(new Images(folder, "train", Integer.MAX_VALUE, notes)), into));
    Function<String, List<Path>> files =
        kind ->
            IntStream.rangeClosed(0, hidden.size())
                .mapToObj(layer -> entry.resolve(kind + layer + ".csv"))
                .toList();
    return Network.read(files.apply("weights"), files.apply("bias"), notes);
  }

  private static List<String> save(Network network, Path folder) throws IOException {
    Map<String, double[][]> tables = new LinkedHashMap<>();
    for (int layer = 0; layer < network.weights.size(); layer++) {
      tables.put("weights" + layer + ".csv", network.weights.get(layer));
      tables.put("bias" + layer + ".csv", new double[][] {network.biases.get(layer)});
    }
    for (Map.Entry<String, double[][]> table : tables.entrySet()) {
      Files.write(
          folder.resolve(table.getKey()),
          Arrays.stream(table.getValue())
              .map(row -> Arrays.stream(row).mapToObj(Decimal::of).collect(joining(",")))
              .toList());
    }
    return List.copyOf(tables.keySet());
  }

  Network train(Images images) {
    Random random = new Random(1);
    Network network = new Network(new ArrayList<>(), new ArrayList<>());
    int inputs = Images.PIXELS;
    for (int outputs : Stream.concat(hidden.stream(), Stream.of(Images.CLASSES)).toList()) {
      double spread = hidden.isEmpty() ? 0 : Math.sqrt(2.0 / inputs);
      network.weights.add(
          Stream.generate(
                  () ->
                      DoubleStream.generate(() -> spread * random.nextGaussian())
                          .limit(outputs)
                          .toArray())
              .limit(inputs)
              .toArray(double[][]::new));
      network.biases.add(new double[outputs]);
      inputs = outputs;
    }
    int[] order = IntStream.range(0, images.size()).toArray();
    long steps = (long) epochs * order.length;
    for (long step = 0; step < steps; step++) {
      int place = (int) (step % order.length);
      ArrayUtils.swap(order, place, place + random.nextInt(order.length - place));
      learn(
          network,
          images.image(order[place]),
          images.label(order[place]),
          rate * (steps - step) / steps);
    }
    return network;
  }

  private static void learn(Network network, double[] image, int label, double rate) {
    List<double[]> activations = network.activations(image);
    double[] scores = activations.get(activations.size() - 1);
    double top = StatUtils.max(scores);
    double[] odds = Arrays.stream(scores).map(score -> StrictMath.exp(score - top)).toArray();
    double total = StatUtils.sum(odds);
    double[] change =
        IntStream.range(0, odds.length)
            .mapToDouble(i -> rate * ((i == label ? 1 : 0) - odds[i] / total))
            .toArray();
    for (int layer = network.weights.size() - 1; layer >= 0; layer--) {
      double[] input = activations.get(layer);
      double[] earlier = new double[input.length];
      for (int i = 0; i < input.length; i++) {
        if (input[i] != 0) {
          double[] row = network.weights.get(layer)[i];
          for (int j = 0; layer > 0 && j < row.length; j++) {
            earlier[i] += row[j] * change[j];
          }
          addTo(row, change, input[i]);
        }
      }
      addTo(network.biases.get(layer), change, 1);
      change = earlier;
    }
  }

  private static void addTo(double[] target, double[] values, double factor) {
    for (int j = 0; j < target.length; j++) {
      target[j] += factor * values[j];
    }
  }
}
