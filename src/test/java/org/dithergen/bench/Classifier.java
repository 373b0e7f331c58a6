package org.dithergen.bench;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.dithergen.bench.Fashion.Example;
import org.dithergen.catalog.Design;
import org.dithergen.expr.Interval;
import org.dithergen.run.Engine;
import org.dithergen.testing.Designs;
import org.dithergen.text.Table;

/**
 * The classifier of docs/results/pulses.md: two layers on Fashion-MNIST, chained code for code
 * under Verilator.
 */
public final class Classifier {
  private static final int SIDE = Fashion.SIDE;
  private static final int POOL = 4;
  private static final int INPUTS = SIDE * SIDE / POOL / POOL;
  private static final int HIDDEN = 16;
  private static final int CLASSES = Fashion.CLASSES;
  private static final int TESTED = 2000;
  private static final int WIDTH = 8;

  /** Where the hidden layer saturates. */
  private static final double CEILING = 4;

  /** Training's softmax sees the outputs times this, so that weights within [-1, 1] can be sure. */
  private static final double SHARPNESS = 16;

  /** Each row ends with its bias. */
  private final double[][] first = new double[HIDDEN][INPUTS + 1];

  private final double[][] second = new double[CLASSES][HIDDEN + 1];

  private Classifier() {}

  public static void main(String[] arguments) throws IOException {
    Classifier network = new Classifier();
    network.train(read("train"));
    List<Example> tests = read("t10k").subList(0, TESTED);
    Table table = new Table().row("scheme", "N = 16", "N = 64", "N = 256");
    for (String scheme : List.of("stochastic", "systematic")) {
      table.row(
          Stream.concat(
                  Stream.of("`" + scheme + "`"),
                  Stream.of(16, 64, 256)
                      .parallel()
                      .map(
                          length ->
                              Fashion.accuracy(
                                  tests,
                                  network.onRtl(tests, "scheme=" + scheme + " length=" + length))))
              .toList());
    }
    System.out.println(
        table.markdown()
            + "floating point: "
            + Fashion.accuracy(
                tests,
                tests.stream()
                    .map(each -> times(network.second, network.hidden(each.pixels())))
                    .toList()));
  }

  private static List<Example> read(String part) throws IOException {
    return Fashion.read(part, Integer.MAX_VALUE).stream()
        .map(
            image -> {
              double[] pooled = new double[INPUTS];
              for (int pixel = 0; pixel < SIDE * SIDE; pixel++) {
                pooled[pixel / SIDE / POOL * (SIDE / POOL) + pixel % SIDE / POOL] +=
                    image.pixels()[pixel] / (POOL * POOL);
              }
              return new Example(pooled, image.label());
            })
        .toList();
  }

  private static double[] times(double[][] layer, double[] x) {
    return Arrays.stream(layer)
        .mapToDouble(
            row -> row[x.length] + MathArrays.linearCombination(Arrays.copyOf(row, x.length), x))
        .toArray();
  }

  private double[] hidden(double[] x) {
    return Arrays.stream(times(first, x))
        .map(sum -> Interval.UNIT.nearest(sum / CEILING))
        .toArray();
  }

  /** Plain gradient descent, with every weight held to [-1, 1]. */
  private void train(List<Example> examples) {
    Random random = new Random(1);
    Stream.of(first, second)
        .flatMap(Arrays::stream)
        .forEach(row -> Arrays.setAll(row, any -> 0.2 * random.nextGaussian()));
    for (int step = 0; step < 600_000; step++) {
      Example example = examples.get(random.nextInt(examples.size()));
      double rate = 0.004 * (1 - step / 600_000.0);
      double[] hidden = hidden(example.pixels());
      double[] slopes =
          MathArrays.normalizeArray(
              Arrays.stream(times(second, hidden)).map(sum -> Math.exp(SHARPNESS * sum)).toArray(),
              1);
      slopes[example.label()]--;
      for (int unit = 0; unit < HIDDEN; unit++) {
        int column = unit;
        double slope =
            IntStream.range(0, CLASSES).mapToDouble(row -> slopes[row] * second[row][column]).sum();
        descend(
            first[unit],
            example.pixels(),
            hidden[unit] > 0 && hidden[unit] < 1 ? SHARPNESS * rate * slope : 0);
      }
      IntStream.range(0, CLASSES)
          .forEach(row -> descend(second[row], hidden, 2 * rate * slopes[row]));
    }
  }

  private static void descend(double[] row, double[] x, double amount) {
    Arrays.setAll(
        row,
        index ->
            Math.max(-1, Math.min(1, row[index] - amount * (index < x.length ? x[index] : 1))));
  }

  private List<double[]> onRtl(List<Example> tests, String options) {
    List<long[]> codes =
        tests.stream()
            .map(
                each ->
                    Arrays.stream(each.pixels())
                        .mapToLong(pixel -> Math.round(Math.scalb(pixel, WIDTH)))
                        .toArray())
            .toList();
    return layer(
            second,
            options + " seed=2",
            layer(first, options + " activation=relu domain=0," + CEILING, codes))
        .stream()
        .map(counts -> Arrays.stream(counts).asDoubleStream().toArray())
        .toList();
  }

  private static List<long[]> layer(double[][] rows, String options, List<long[]> inputs) {
    int columns = rows[0].length - 1;
    Design design =
        Designs.of(
            "matvec width=%d %s weights=%s bias=%s"
                .formatted(
                    WIDTH, options, text(rows, 0, columns), text(rows, columns, columns + 1)));
    List<long[]> outputs = new ArrayList<>();
    Engine.VERILATOR.play(
        design,
        inputs.stream()
            .map(codes -> design.calculation("a layer").operation(codes, true))
            .iterator(),
        outputs::add);
    return outputs;
  }

  private static String text(double[][] rows, int from, int to) {
    return Arrays.stream(rows)
        .map(row -> Arrays.stream(row, from, to).mapToObj(String::valueOf).collect(joining(",")))
        .collect(joining(";"));
  }
}
