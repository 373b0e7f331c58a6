package org.dithergen.catalog.contract;

import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.data.Decimal;
import org.dithergen.data.Range;
import org.dithergen.spec.FloatFormat;
import org.dithergen.text.Spelling;

/**
 * The numbers of a floating-point format, on their way to another.
 *
 * @param target the format whose ties, binades and ends the corners are aimed at
 */
public record FloatingPoint(FloatFormat format, FloatFormat target) implements PortFormat, Samples {
  /** Typical samples go this many binades below the least number of the target. */
  private static final int BINADES_BELOW = 2;

  @Override
  public long smallestCode() {
    return 0;
  }

  @Override
  public long largestCode() {
    return 2 * format.signBit() - 1;
  }

  @Override
  public double decode(long code) {
    return format.decode(code);
  }

  @Override
  public long encode(double value) {
    return format.encode(value);
  }

  @Override
  public double step(double value) {
    return format.step(value);
  }

  @Override
  public double least() {
    return -format.largest();
  }

  @Override
  public double greatest() {
    return format.largest();
  }

  @Override
  public double beside(double value, double steps) {
    double size = Math.abs(value);
    return Math.copySign(size + steps * step(steps < 0 ? Math.nextDown(size) : size), value);
  }

  @Override
  public double middle() {
    return 1;
  }

  /** Those that have a nearest code, and any that are not finite if the format has such. */
  @Override
  public Range accepted() {
    double limit = Math.nextDown(format.largest() + format.step(format.largest()) / 2);
    return new Range(
        -limit,
        limit,
        "that is past " + format + "; scale the data, or choose a wider format",
        format.hasNan());
  }

  /** Decimal text is seldom exactly a float, and nobody who writes it expects that. */
  @Override
  public Optional<String> remark(double value) {
    return Double.isFinite(value) && (float) value != (float) decode(encode(value))
        ? Optional.of(
            "note: %s is not a number of %s; such samples are first rounded to the nearest one"
                .formatted(Decimal.of(value), format))
        : Optional.empty();
  }

  @Override
  public String print(double value) {
    return Decimal.ofFloat(value);
  }

  @Override
  public String describeErrors() {
    return "Both are of magnitudes, and leave out the samples that are past the largest result or not finite. The unit below is the distance between the two results that lie around the sample.";
  }

  @Override
  public String text(long code) {
    return "0x" + StringUtils.leftPad(Long.toHexString(code), (format.bits() + 3) / 4, '0');
  }

  /**
   * With both signs and their neighbours: this format's zero, subnormal border, largest number and
   * specials; then the target's, and its binade edges, each with the ties on both sides.
   */
  @Override
  public long[] corners() {
    long binade = 1L << target.mantissaBits();
    LongStream own =
        LongStream.of(
            0,
            1L << format.mantissaBits(),
            format.largestCode() + 1,
            format.signBit() - 1,
            format.signBit() - (1L << format.mantissaBits()) / 2);
    LongStream aimed =
        LongStream.concat(
                LongStream.of(target.largestCode(), 0, 1, binade),
                LongStream.iterate(
                    2 * binade, code -> code <= target.largestCode(), code -> code + binade))
            .flatMap(
                code ->
                    DoubleStream.of(
                            between(code, 0),
                            between(code, 0.5),
                            between(code, 1),
                            between(Math.max(0, code - 1), 0.5))
                        .mapToLong(this::magnitude));
    return LongStream.concat(own, aimed)
        .flatMap(code -> LongStream.of(code, code - 1, code + 1))
        .map(this::clamped)
        .distinct()
        .flatMap(code -> LongStream.of(code, code | format.signBit()))
        .toArray();
  }

  /**
   * Any code at all, or one beside a number of the target plus a short binary fraction of a step.
   */
  @Override
  public long awkward(SplittableRandom random) {
    return random.nextInt(3) == 0 ? uniform(random) : near(awkwardSize(random), random);
  }

  /** A number of the target, plus a fraction of a step that ends in a tie at some place. */
  public double awkwardSize(SplittableRandom random) {
    int bits = random.nextInt(random.nextBoolean() ? 3 : format.mantissaBits() + 1);
    return between(
        random.nextLong(target.largestCode() + 1),
        Math.scalb((double) random.nextLong(1L << bits), -bits));
  }

  /** The code of a size or one beside it, with either sign. */
  public long near(double size, SplittableRandom random) {
    return clamped(magnitude(size) + random.nextInt(-1, 2))
        | (random.nextBoolean() ? format.signBit() : 0);
  }

  /** A number in the range that both formats have, with a uniform exponent and mantissa. */
  @Override
  public long typical(SplittableRandom random) {
    int least =
        Math.getExponent(Math.max(format.step(0), Math.scalb(target.step(0), -BINADES_BELOW)));
    int greatest = Math.min(format.greatestExponent(), target.greatestExponent());
    double size =
        Math.scalb(
            1 + random.nextDouble(), random.nextInt(Math.min(least, greatest), greatest + 1));
    return format.encode(Math.copySign(Math.min(size, format.largest()), random.nextInt()));
  }

  private double between(long code, double fraction) {
    double floor = target.decode(code);
    return floor + fraction * target.step(floor);
  }

  private long magnitude(double size) {
    return format.encode(Math.min(size, format.largest()));
  }

  private long clamped(long magnitude) {
    return Math.max(0, Math.min(format.signBit() - 1, magnitude));
  }

  @Override
  public String describe() {
    return "0, and sizes from 2^%s to %s%s"
        .formatted(
            Math.getExponent(format.step(0)),
            Spelling.real(format.largest(), 5),
            switch (format.specials()) {
              case IEEE -> "; infinities and NaNs";
              case TOP_NAN -> "; NaN where all bits below the sign are 1";
              case SIGN_NAN -> "; NaN in place of -0";
              case NONE -> "";
            });
  }
}
