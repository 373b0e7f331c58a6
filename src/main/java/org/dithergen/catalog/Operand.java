package org.dithergen.catalog;

import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.dithergen.hdl.Shape;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.StreamSpec;

/**
 * An input port that carries a number.
 *
 * @param step what a code of 1 stands for
 * @param length N, whose multiples are where carries and thresholds change
 * @param reachesTop whether the largest code stands for 1 itself, and not for one step below the
 *     top
 */
public record Operand(
    String port, long smallest, long largest, double step, int length, boolean reachesTop) {
  static Operand of(String port, int width, boolean signed, double step, int length) {
    long smallest = signed ? -(1L << (width - 1)) : 0;
    return new Operand(port, smallest, smallest + (1L << width) - 1, step, length, false);
  }

  static Operand of(String port, StreamSpec spec, Polarity polarity) {
    boolean signed = polarity == Polarity.BIPOLAR;
    return of(
        port, spec.width(), signed, Math.scalb(signed ? 2.0 : 1.0, -spec.width()), spec.length());
  }

  public long codes() {
    return largest - smallest + 1;
  }

  /** The top of the range. */
  public double top() {
    return reachesTop() ? 1 : (largest + 1) * step;
  }

  public long uniform(SplittableRandom random) {
    return smallest + random.nextLong(codes());
  }

  /** The ends, one half, and the first, middle and last multiples of 1/N, with their neighbours. */
  long[] corners() {
    return LongStream.of(
            0,
            codes(),
            codes() / 2,
            codes() / length,
            codes() * (length / 2 + 1) / length,
            codes() - codes() / length)
        .flatMap(place -> LongStream.of(place, place - 1, place + 1))
        .map(this::clamped)
        .distinct()
        .toArray();
  }

  /** A code beside a multiple of 1/N, or with a long run of equal bits. */
  long awkward(SplittableRandom random) {
    long place = random.nextLong(codes());
    int bits = random.nextInt(Shape.bitsFor(codes()));
    long near =
        switch (random.nextInt(4)) {
          case 0 -> codes() * random.nextLong(length + 1L) / length;
          case 1 -> place >> bits << bits;
          case 2 -> place >> bits;
          default -> codes() - (place >> bits);
        };
    return clamped(near + random.nextInt(-1, 2));
  }

  private long clamped(long place) {
    return Math.max(smallest, Math.min(largest, smallest + place));
  }
}
