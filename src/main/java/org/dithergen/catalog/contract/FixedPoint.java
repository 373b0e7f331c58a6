package org.dithergen.catalog.contract;

import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.dithergen.hdl.Shape;
import org.dithergen.spec.Interval;
import org.dithergen.spec.Polarity;
import org.dithergen.text.Spelling;

/**
 * Evenly spaced numbers: a code stands for origin + code / gain, or for the top if that is less.
 *
 * @param divisions N, at whose multiples in the range a block's carries and thresholds change
 */
public record FixedPoint(
    long smallestCode, long largestCode, double origin, double gain, double top, int divisions)
    implements NumberFormat {
  /** Where no N says otherwise, quarters are corners. */
  private static final int USUAL_DIVISIONS = 4;

  /** A word of this width with so many bits behind the point. */
  public static FixedPoint word(int width, boolean signed, int fractionBits) {
    long smallest = signed ? -(1L << (width - 1)) : 0;
    long largest = smallest + (1L << width) - 1;
    double gain = Math.scalb(1.0, fractionBits);
    return new FixedPoint(smallest, largest, 0, gain, (largest + 1) / gain, USUAL_DIVISIONS);
  }

  /**
   * A word whose codes span an interval, all but its top. A signed one needs an interval that lies
   * evenly about 0.
   */
  public static FixedPoint spanning(Interval interval, int width, boolean signed) {
    FixedPoint word = word(width, signed, 0);
    return new FixedPoint(
        word.smallestCode,
        word.largestCode,
        signed ? 0 : interval.least(),
        Math.scalb(1 / interval.span(), width),
        interval.greatest(),
        USUAL_DIVISIONS);
  }

  /** The codes smallest..largest, each of which stands for itself over the gain. */
  public static FixedPoint range(long smallest, long largest, double gain) {
    return new FixedPoint(
        smallest, largest, 0, gain, size(largest, smallest < 0) / gain, USUAL_DIVISIONS);
  }

  /** The number of ones in a frame. */
  public static FixedPoint count(int length, Polarity polarity) {
    double origin = polarity == Polarity.BIPOLAR ? -1 : 0;
    return new FixedPoint(0, length, origin, length / (1 - origin), 1, length);
  }

  /** This format for a block whose thresholds lie at the multiples of 1/N of the range. */
  public FixedPoint dividedInto(int length) {
    return new FixedPoint(smallestCode, largestCode, origin, gain, top, length);
  }

  private static double size(long code, boolean signed) {
    return signed || code >= 0 ? (double) code : code + 0x1p64;
  }

  @Override
  public double decode(long code) {
    double value = origin + size(code, smallestCode < 0) / gain;
    return value > top ? top : value;
  }

  @Override
  public long encode(double value) {
    return Math.max(
        smallestCode, Math.min(largestCode, Math.round((value - origin) / step(value))));
  }

  @Override
  public double step(double value) {
    return 1 / gain;
  }

  @Override
  public double least() {
    return decode(smallestCode);
  }

  @Override
  public double greatest() {
    return decode(largestCode);
  }

  @Override
  public double inSteps(double value, double at) {
    return (value - origin) * gain;
  }

  @Override
  public double codeInSteps(long code, double at) {
    return size(code, smallestCode < 0);
  }

  /** The ends, one half, and the first, middle and last multiples of 1/N, with their neighbours. */
  @Override
  public long[] corners() {
    long codes = codes();
    return LongStream.of(
            0,
            codes,
            codes / 2,
            codes / divisions,
            codes * (divisions / 2 + 1) / divisions,
            codes - codes / divisions)
        .flatMap(place -> LongStream.of(place, place - 1, place + 1))
        .map(this::clamped)
        .distinct()
        .toArray();
  }

  /** A code beside a multiple of 1/N, or with a long run of equal bits. */
  @Override
  public long awkward(SplittableRandom random) {
    long place = random.nextLong(codes());
    int bits = random.nextInt(Shape.bitsFor(codes()));
    long near =
        switch (random.nextInt(4)) {
          case 0 -> codes() * random.nextLong(divisions + 1L) / divisions;
          case 1 -> place >> bits << bits;
          case 2 -> place >> bits;
          default -> codes() - (place >> bits);
        };
    return clamped(near + random.nextInt(-1, 2));
  }

  private long clamped(long place) {
    return Math.max(smallestCode, Math.min(largestCode, smallestCode + place));
  }

  @Override
  public String describe() {
    String step =
        gain == 1
            ? "1"
            : gain > 1024 && Math.scalb(1.0, Math.getExponent(gain)) == gain
                ? "2^-" + Math.getExponent(gain)
                : "1/" + Spelling.number(gain, 15);
    return greatest() < top
        ? "[%s, %s) in steps of %s"
            .formatted(Spelling.number(least(), 15), Spelling.number(top, 15), step)
        : "[%s, %s] in steps of %s"
            .formatted(Spelling.number(least(), 12), Spelling.number(top, 12), step);
  }
}
