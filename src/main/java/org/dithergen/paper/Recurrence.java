package org.dithergen.paper;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.dithergen.spec.FloatFormat;
import org.dithergen.text.Spelling;

/**
 * A number that is updated again and again, and rounded each time. Here a sample depends on the
 * results before it, so only stochastic rounding is sure to be unbiased.
 */
record Recurrence(String formula, FloatFormat format, Rule rule) {
  static final Recurrence SUM =
      new Recurrence("x += c/1000", FloatFormat.BF16, (x, c, g) -> x + c / 1000);

  static final List<Recurrence> ALL =
      List.of(
          SUM,
          average(0.999, FloatFormat.BF16),
          new Recurrence("x += g/1000", FloatFormat.BF16, (x, c, g) -> x + g / 1000),
          new Recurrence("x = 0.999·x", FloatFormat.BF16, (x, c, g) -> 0.999 * x),
          average(0.999, FloatFormat.E4M3),
          average(0.9, FloatFormat.E4M3),
          new Recurrence(
              "x += (1 + c - x)/100", FloatFormat.E4M3, (x, c, g) -> x + (1 + c - x) / 100));

  static final int UPDATES = 4096;

  /** From the number, its own constant in [0, 1), and a fresh standard normal one. */
  interface Rule {
    double next(double x, double c, double g);
  }

  /** Relative to the same updates in doubles, in per cent. */
  record Errors(double meanSquare, double mean) {}

  private static Recurrence average(double kept, FloatFormat format) {
    return new Recurrence(
        "x = %s·x + %s·g²".formatted(kept, Spelling.number(1 - kept, 3)),
        format,
        (x, c, g) -> kept * x + (1 - kept) * g * g);
  }

  /** Follows so many numbers, which start in [1, 2). */
  Errors run(Storage storage, int count, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] constants = random.doubles(count).toArray();
    double[] exact =
        random.doubles(count, 1, 2).map(start -> format.decode(format.encode(start))).toArray();
    float[] stored = new float[count];
    for (int i = 0; i < count; i++) {
      stored[i] = (float) exact[i];
    }
    Consumer<float[]> store = storage.open(count, seed);
    for (int update = 0; update < UPDATES; update++) {
      for (int i = 0; i < count; i++) {
        double noise = random.nextGaussian();
        exact[i] = rule.next(exact[i], constants[i], noise);
        stored[i] = (float) rule.next(stored[i], constants[i], noise);
      }
      store.accept(stored);
    }
    double[] errors =
        IntStream.range(0, count).mapToDouble(i -> 100 * (stored[i] / exact[i] - 1)).toArray();
    return new Errors(StatUtils.sumSq(errors) / count, StatUtils.mean(errors));
  }
}
