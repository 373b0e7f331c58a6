package org.dithergen.catalog.contract;

import java.util.SplittableRandom;
import org.dithergen.spec.MxSpec;

/** E8M0, the scale of an MX block: 2^(code - 127), and NaN for 255. */
record PowersOfTwo() implements NumberFormat {
  @Override
  public long smallestCode() {
    return 0;
  }

  @Override
  public long largestCode() {
    return MxSpec.SCALE_NAN;
  }

  @Override
  public double decode(long code) {
    return MxSpec.scale((int) code);
  }

  @Override
  public long encode(double value) {
    return Math.max(
        0, Math.min(largestCode() - 1, Math.getExponent(value * 4 / 3) + MxSpec.SCALE_BIAS));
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
    return new long[] {0, MxSpec.SCALE_BIAS, largestCode() - 1, largestCode()};
  }

  @Override
  public long awkward(SplittableRandom random) {
    return uniform(random);
  }

  @Override
  public String describe() {
    return "2^-127 to 2^127; NaN";
  }
}
