package org.dithergen.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.dithergen.run.Engine;
import org.dithergen.run.FilterFeed;
import org.dithergen.run.FilterWeights;
import org.dithergen.testing.Designs;
import org.dithergen.text.Table;

/**
 * The convolutional classifier of docs/results/filters.md, with both layers on conv under
 * Verilator.
 */
public final class Convnet {
  private static final int TESTED = 1000;
  private static final int LANES = 100;
  private static final int PIXELS = Fashion.SIDE * Fashion.SIDE;

  private final SmallNetwork network = new SmallNetwork();
  private final List<Fashion.Example> tests = Fashion.read("t10k", TESTED);

  /** The features are divided by the largest that some training images give. */
  private final double largestFeature =
      Fashion.read("train", 1000).stream()
          .map(network::features)
          .mapToDouble(SmallNetwork::peak)
          .max()
          .orElseThrow();

  private Convnet() throws IOException {}

  public static void main(String[] arguments) throws IOException {
    Convnet bench = new Convnet();
    Table table =
        new Table().row("N", "cycles an image", "`systematic`", "`deterministic`", "`stochastic`");
    for (int length : new int[] {2, 4, 8, 16, 32}) {
      List<List<String>> runs =
          Stream.of("systematic", "deterministic", "stochastic")
              .parallel()
              .map(scheme -> bench.run(scheme, length))
              .toList();
      table.row(
          length, runs.get(0).get(1), runs.get(0).get(0), runs.get(1).get(0), runs.get(2).get(0));
    }
    System.out.println(
        table.markdown()
            + "floating point: "
            + Fashion.accuracy(
                bench.tests,
                bench.tests.stream()
                    .map(bench.network::features)
                    .map(bench.network::scores)
                    .toList()));
  }

  private static FilterFeed feed(String sizes, String options, double[] weights) {
    return new FilterFeed(
        Designs.of("conv width=8 weight-bits=12 lanes=" + LANES + " " + sizes + " " + options),
        FilterWeights.of("", MathArrays.scale(1 / SmallNetwork.peak(weights), weights)));
  }

  /** The accuracy, and the cycles of both layers for one image in each lane. */
  private List<String> run(String scheme, int length) {
    FilterFeed first =
        feed(
            "kernel=5 cols=28 out-channels=" + SmallNetwork.CHANNELS,
            "scheme=" + scheme + " length=" + length,
            network.kernels);
    double[][] features = features(first);
    // The dense layer is a small part of the work, so it can afford longer frames.
    FilterFeed second =
        feed(
            "kernel=1 cols=2 out-channels=10 in-channels=" + SmallNetwork.FEATURES,
            "seed=2 scheme=" + scheme + " length=" + 32 * length,
            network.dense);
    List<double[]> scores = new ArrayList<>();
    double gain = largestFeature * SmallNetwork.peak(network.dense);
    second.play(
        Engine.VERILATOR,
        IntStream.range(0, TESTED / LANES)
            .mapToObj(
                batch ->
                    FilterFeed.Pixel.of(
                        true,
                        IntStream.range(0, SmallNetwork.FEATURES * LANES)
                            .mapToDouble(
                                place ->
                                    features[batch * LANES + place % LANES][place / LANES]
                                        / largestFeature)
                            .toArray()))
            .iterator(),
        (pixel, sums) ->
            IntStream.range(0, LANES)
                .mapToObj(
                    lane ->
                        IntStream.range(0, Fashion.CLASSES)
                            .mapToDouble(
                                label ->
                                    network.denseBias[label]
                                        + gain * sums.get(label * LANES + lane).estimate())
                            .toArray())
                .forEach(scores::add));
    return List.of(
        Fashion.accuracy(tests, scores),
        String.format(
            Locale.ROOT,
            "%,.0f",
            1000 * Math.rint((PIXELS * first.meanCycles() + second.meanCycles()) / 1000)));
  }

  private double[][] features(FilterFeed layer) {
    double[][] features = new double[TESTED][SmallNetwork.FEATURES];
    double gain = SmallNetwork.peak(network.kernels);
    AtomicInteger played = new AtomicInteger();
    layer.play(
        Engine.VERILATOR,
        IntStream.range(0, TESTED / LANES * PIXELS)
            .mapToObj(
                index ->
                    FilterFeed.Pixel.of(
                        (index + 1) % PIXELS == 0,
                        IntStream.range(0, LANES)
                            .mapToDouble(
                                lane ->
                                    SmallNetwork.sample(
                                        tests.get(index / PIXELS * LANES + lane), index % PIXELS))
                            .toArray()))
            .iterator(),
        (pixel, sums) -> {
          int index = played.getAndIncrement();
          for (int place = 0; place < sums.size(); place++) {
            int feature = SmallNetwork.feature(place / LANES, index % PIXELS);
            if (feature >= 0) {
              features[index / PIXELS * LANES + place % LANES][feature] +=
                  network.pooled(place / LANES, gain * sums.get(place).estimate());
            }
          }
        });
    return features;
  }
}
