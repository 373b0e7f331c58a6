package org.dithergen.catalog.contract;

import java.math.BigInteger;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.dithergen.data.Decimal;
import org.dithergen.expr.Interval;
import org.dithergen.spec.FixedFormat;
import org.dithergen.spec.Polarity;
import org.dithergen.text.Spelling;

/**
 * Evenly spaced numbers: a code stands for origin + code / gain, or for the top if that is less.
 *
 * @param divisions N, at whose multiples in the range a block's carries and thresholds change
 */
public record FixedPoint(
    long smallestCode, long largestCode, double origin, double gain, double top, int divisions)
    implements PortFormat {
  /** Where no N says otherwise, quarters are corners. */
  private static final int USUAL_DIVISIONS = 4;

  /** A word of this width with so many bits behind the point. */
  public static FixedPoint word(int width, boolean signed, int fractionBits) {
    long smallest = signed ? -(1L << (width - 1)) : 0;
    long largest = smallest + (-1L >>> (Long.SIZE - width));
    double gain = Math.scalb(1.0, fractionBits);
    return new FixedPoint(
        smallest, largest, 0, gain, (size(largest, signed) + 1) / gain, USUAL_DIVISIONS);
  }

  /** The codes of a format. */
  public static FixedPoint of(FixedFormat format) {
    FixedPoint word = word(format.bits(), format.isSigned(), format.fractionBits());
    return format.fractionBits() == 0 ? range(word.smallestCode, word.largestCode, 1) : word;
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
    double steps = (value - origin) / step(value);
    if (steps >= size(largestCode, smallestCode < 0)) {
      return largestCode;
    }
    // Only uint64 has codes past the longs, and those are whole as doubles.
    return steps >= 0x1p63 ? (long) (steps - 0x1p64) : Math.max(smallestCode, Math.round(steps));
  }

  @Override
  public double held(double value) {
    return Math.max(least(), Math.min(greatest(), value));
  }

  @Override
  public Optional<String> remark(double value) {
    if (codes() > 0x1p53 && Math.ulp(value) > step(value)) {
      return Optional.of(
          "warning: numbers are read with 53 significant bits, so one as large as %s may lose some that an operand has; run --codes keeps them all"
              .formatted(Decimal.of(value)));
    }
    if (gain == 1 && origin == 0 && value != Math.rint(value)) {
      return Optional.of(
          "warning: %s is given for a whole number, and becomes the nearest one"
              .formatted(Decimal.of(value)));
    }
    return Optional.of("warning: an operand of exactly %s has no code; it becomes the largest, %s")
        .filter(unused -> value == top && greatest() < top)
        .map(text -> text.formatted(Decimal.of(value), Decimal.of(greatest())));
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
    return LongStream.of(
            0,
            share(1, 1),
            share(1, 2),
            share(1, divisions),
            share(divisions / 2 + 1, divisions),
            share(1, 1) - share(1, divisions))
        .flatMap(place -> LongStream.of(0, -1, 1).map(nudge -> clamped(place, nudge)))
        .distinct()
        .toArray();
  }

  /** A code beside a multiple of 1/N, or with a long run of equal bits. */
  @Override
  public long awkward(SplittableRandom random) {
    long place = uniform(random) - smallestCode;
    int bits = random.nextInt(Math.min(Long.SIZE, Math.getExponent(codes()) + 1));
    long near =
        switch (random.nextInt(4)) {
          case 0 -> share(random.nextLong(divisions + 1L), divisions);
          case 1 -> place >>> bits << bits;
          case 2 -> place >>> bits;
          default -> share(1, 1) - (place >>> bits);
        };
    return clamped(near, random.nextInt(-1, 2));
  }

  /** So many parts of the number of codes, unsigned. */
  private long share(long parts, long whole) {
    return BigInteger.valueOf(largestCode - smallestCode)
        .add(BigInteger.ONE)
        .multiply(BigInteger.valueOf(parts))
        .divide(BigInteger.valueOf(whole))
        .longValue();
  }

  /** The code at a place from the smallest on, or beside it, within the range. */
  private long clamped(long place, long nudge) {
    long span = largestCode - smallestCode;
    return smallestCode
        + (place == 0 && nudge < 0
            ? 0
            : Long.compareUnsigned(place + nudge, span) > 0 ? span : place + nudge);
  }

  @Override
  public String describe() {
    String step =
        gain == 1
            ? "1"
            : gain > 1024 && Math.scalb(1.0, Math.getExponent(gain)) == gain
                ? "2^-" + Math.getExponent(gain)
                : "1/" + Spelling.number(gain, 15);
    if (codes() > 0x1p48 && gain == 1) {
      return "the integers from %s to %s".formatted(decimal(smallestCode), decimal(largestCode));
    }
    return greatest() < top || codes() > 0x1p53
        ? "[%s, %s) in steps of %s"
            .formatted(Spelling.number(least(), 15), Spelling.number(top, 15), step)
        : "[%s, %s] in steps of %s"
            .formatted(Spelling.number(least(), 12), Spelling.number(top, 12), step);
  }
}
