package org.dithergen.catalog.contract;

import java.util.Optional;
import java.util.SplittableRandom;
import org.dithergen.data.Decimal;
import org.dithergen.data.Range;
import org.dithergen.number.ScaleFormat;

/** The codes of a scale that is a power of two. */
record PowersOfTwo(ScaleFormat format) implements PortFormat {
  @Override
  public long smallestCode() {
    return 0;
  }

  @Override
  public long largestCode() {
    return format.nan();
  }

  @Override
  public double decode(long code) {
    return format.decode(code);
  }

  @Override
  public Range accepted() {
    return new Range(
        least(), greatest(), "give the scale itself, a power of two; its code needs --codes", true);
  }

  @Override
  public Optional<String> remark(double value) {
    return Optional.of(
            "note: the scale %s is no power of two; such a scale first becomes the nearest one")
        .filter(unused -> Double.isFinite(value) && value != decode(encode(value)))
        .map(text -> text.formatted(Decimal.of(value)));
  }

  @Override
  public long encode(double value) {
    if (!Double.isFinite(value)) {
      return format.nan();
    }
    return Math.max(
        0, Math.min(largestCode() - 1, Math.getExponent(value * 4 / 3) + ScaleFormat.BIAS));
  }

  @Override
  public double step(double value) {
    return Math.scalb(1.0, Math.getExponent(value));
  }

  @Override
  public double least() {
    return decode(0);
  }

  @Override
  public double greatest() {
    return decode(largestCode() - 1);
  }

  @Override
  public long[] corners() {
    return new long[] {0, ScaleFormat.BIAS, largestCode() - 1, largestCode()};
  }

  @Override
  public long awkward(SplittableRandom random) {
    return uniform(random);
  }

  @Override
  public String describe() {
    return "2^-%s to 2^%s; NaN".formatted(ScaleFormat.BIAS, ScaleFormat.BIAS);
  }
}
