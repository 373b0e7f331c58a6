package org.dithergen.catalog.contract;

import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.dithergen.spec.FixedFormat;
import org.dithergen.spec.NumberFormat;

/** Samples for a pair of formats of which at least one is an integer. */
record MixedSamples(NumberFormat from, NumberFormat to) implements Samples {
  /** How many binades below a step of the results a fraction may still round up. */
  private static final int BINADES_BELOW = 36;

  /**
   * Zero and the specials; then each power of two and the largest result, with the ties and the
   * results on both sides.
   */
  @Override
  public long[] corners() {
    DoubleStream edges =
        DoubleStream.concat(
            DoubleStream.of(to.largest(), to.step(0) / 2),
            IntStream.rangeClosed(-1, greatestBinade())
                .mapToDouble(binade -> Math.scalb(1.0, binade)));
    return DoubleStream.concat(
            DoubleStream.of(0, Double.NaN, Double.POSITIVE_INFINITY, from.largest()),
            edges.flatMap(
                edge ->
                    DoubleStream.of(
                        edge,
                        edge - to.step(Math.nextDown(edge)) / 2,
                        edge + to.step(edge) / 2,
                        edge + to.step(edge))))
        .flatMap(size -> DoubleStream.of(size, -size))
        .mapToLong(from::encode)
        .flatMap(code -> LongStream.of(code, code - 1, code + 1))
        .map(this::wrapped)
        .distinct()
        .toArray();
  }

  /** Any code at all, or one beside a number of few significant bits, or of many ones. */
  @Override
  public long awkward(SplittableRandom random) {
    if (random.nextInt(4) == 0) {
      return wrapped(random.nextLong());
    }
    int bits = random.nextInt(1, Math.min(52, Math.min(from.precision(), to.precision() + 2)) + 1);
    double significand =
        random.nextInt(4) == 0
            ? (double) ((1L << bits) - 1)
            : (double) random.nextLong(1L << (bits - 1), 1L << bits);
    int least =
        Math.max(Math.getExponent(from.step(0)), random.nextInt(4) == 0 ? -BINADES_BELOW : -2);
    double size = Math.scalb(significand, random.nextInt(least, greatestBinade() + 1) - bits + 1);
    return wrapped(from.encode(Math.copySign(size, random.nextInt())) + random.nextInt(-1, 2));
  }

  /** A number in the range that both formats have, with a uniform binade. */
  @Override
  public long typical(SplittableRandom random) {
    double limit = Math.min(from.largest(), to.largest());
    double size =
        Math.scalb(1 + random.nextDouble(), random.nextInt(-2, Math.getExponent(limit) + 1));
    boolean signs = from.encode(-1) != 0 && to.encode(-1) != 0;
    return from.encode(Math.min(size, limit) * (signs && random.nextBoolean() ? -1 : 1));
  }

  private int greatestBinade() {
    return Math.min(Math.getExponent(from.largest()), Math.getExponent(to.largest()) + 2);
  }

  private long wrapped(long code) {
    int spare = Long.SIZE - from.bits();
    return from.either(floating -> false, FixedFormat::isSigned)
        ? code << spare >> spare
        : code << spare >>> spare;
  }
}
