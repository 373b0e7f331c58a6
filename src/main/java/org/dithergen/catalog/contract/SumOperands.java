package org.dithergen.catalog.contract;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.dithergen.model.Sample;
import org.dithergen.number.Arithmetic;
import org.dithergen.number.Operand;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.FloatFormat;

/**
 * Draws the operands of one sum. Uniform codes would hardly ever cancel or tie, so awkward ones
 * start with the products, and then aim the addend at those.
 */
final class SumOperands {
  private static final int MOST_TRIES = 20;

  private final Arithmetic arithmetic;
  private final FloatFormat to;
  private final SplittableRandom random;
  private final List<PortFormat> formats;
  private final Map<PortFormat, long[]> cornersOf = new HashMap<>();
  private final int addend;

  /** The most binades between two terms that both still show in a rounding. */
  private final int reach;

  SumOperands(Conversion conversion, Calculation block, SplittableRandom random) {
    this.random = random;
    arithmetic = conversion.arithmetic();
    to = (FloatFormat) conversion.to().format();
    int lanes = conversion.plan().lanes();
    formats =
        arithmetic.operands().stream()
            .map(operand -> block.format(arithmetic.place(operand, 0, lanes)))
            .toList();
    addend = arithmetic.operands().indexOf(arithmetic.addend().orElseThrow());
    reach =
        to.precision()
            + (conversion.decision().scheme().isRandom() ? conversion.decision().randomBits() : 0)
            + 3;
  }

  /**
   * Normal operands under scales near 1, with an addend so many binades larger. Their sum is in
   * range.
   */
  long[] gaussian(int binades) {
    long[] codes = new long[formats.size()];
    for (int tries = 0; tries < MOST_TRIES; tries++) {
      double gain = Math.scalb(1.0, -tries / 2);
      Arrays.setAll(
          codes,
          i -> {
            Operand operand = arithmetic.operands().get(i);
            double unit = operand.format().either(floating -> 1.0, fixed -> fixed.largest() / 4);
            return nearest(
                i,
                operand.scale().isPresent()
                    ? random.nextDouble(0.25, 2)
                    : gain * unit * Math.scalb(random.nextGaussian(), i == addend ? binades : 0));
          });
      if (Math.abs(value(codes)) <= to.largest()) {
        break;
      }
    }
    return codes;
  }

  long[] awkward() {
    long[] codes = factors();
    if (random.nextInt(4) > 0) {
      steer(codes);
    }
    codes[addend] = formats.get(addend).encode(0);
    double products = value(codes);
    codes[addend] = Double.isFinite(products) && products != 0 ? aimedAt(products) : any(addend);
    if (random.nextInt(8) == 0) {
      for (int count = random.nextInt(1, 4); count > 0; count--) {
        int place = random.nextInt(3) == 0 ? addend : random.nextInt(codes.length);
        codes[place] = special(place);
      }
    }
    return codes;
  }

  /** Finite ones, in one of the patterns that strain a sum of many products. */
  private long[] factors() {
    int terms = arithmetic.products().size();
    long[] codes = Calculation.codes(formats.size(), this::any);
    int pattern = terms == 1 ? -1 : random.nextInt(8);
    double sign = random.nextBoolean() ? 1 : -1;
    for (int i = 0; i < terms; i++) {
      int other = terms + i;
      switch (pattern) {
        case 0, 1 -> codes[i] = random.nextInt(terms) < 2 ? codes[i] : nearest(i, 0);
        case 2 -> {
          codes[i] = nearest(i, -Double.MAX_VALUE);
          codes[other] = nearest(other, sign * Double.MAX_VALUE);
        }
        case 3, 4 -> {
          if (i % 2 == 1 && (pattern == 3 || i > 1)) {
            codes[i] = nearest(i, -formats.get(i).decode(codes[i - 1]));
            codes[other] = codes[other - 1];
          }
        }
        case 5 -> {
          double opposite = -formats.get(other).decode(codes[other]);
          codes[i] =
              nearest(i, Math.copySign(0, random.nextInt(terms) == 0 ? -opposite : opposite));
        }
        default -> {}
      }
    }
    return codes;
  }

  /**
   * Changes the last factor, so that the products lie at an end of the results' range, or anywhere
   * in it.
   */
  private void steer(long[] codes) {
    List<Operand> factors = arithmetic.products().get(0);
    int last = arithmetic.operands().indexOf(factors.get(factors.size() - 1));
    codes[addend] = formats.get(addend).encode(0);
    int binade =
        switch (random.nextInt(4)) {
          case 0 -> to.leastExponent() + random.nextInt(-reach, to.precision());
          case 1 -> to.greatestExponent() + random.nextInt(-2, 3);
          default -> random.nextInt(to.leastExponent(), to.greatestExponent() + 1);
        };
    double products = value(codes);
    double wanted =
        Math.scalb(formats.get(last).decode(codes[last]), binade - Math.getExponent(products));
    if (Double.isFinite(wanted) && formats.get(last).decode(nearest(last, wanted)) != 0) {
      codes[last] = nearest(last, wanted);
    }
  }

  /** One that cancels the products, brings them to an edge, or lies some binades from them. */
  private long aimedAt(double products) {
    int length = Math.min(arithmetic.precision(), 2 * arithmetic.from().precision() + 8);
    int binade = Math.getExponent(products);
    return switch (random.nextInt(8)) {
      case 0, 1 -> beside(-products);
      case 2 ->
          beside(Math.copySign(Math.scalb(1.0, binade + random.nextInt(3)), products) - products);
      case 3 -> beside(Math.copySign(to.largest(), random.nextInt()) - products);
      case 4 -> any(addend);
      default ->
          nearest(addend, patterned(addend, binade + random.nextInt(-reach - length, reach + 1)));
    };
  }

  private long beside(double value) {
    PortFormat format = formats.get(addend);
    int steps = random.nextBoolean() ? 0 : random.nextInt(-2, 3);
    return nearest(addend, value + steps * format.step(value));
  }

  /** A finite code. Subnormal ones are common. */
  private long any(int place) {
    PortFormat format = formats.get(place);
    int least = Math.getExponent(format.step(0));
    if (format instanceof PowersOfTwo) {
      return random.nextLong(format.largestCode());
    }
    int span = Math.getExponent(format.greatest()) - least + 1;
    int precision = arithmetic.operands().get(place).format().precision();
    int binade =
        least + random.nextInt(-1, random.nextInt(4) == 0 ? Math.min(span, precision + 1) : span);
    return nearest(place, patterned(place, binade));
  }

  /** A number of either sign, whose significand is random, sparse or nearly all ones. */
  private double patterned(int place, int binade) {
    int bits = arithmetic.operands().get(place).format().precision() - 1;
    long ones = (1L << bits) - 1;
    long one = 1L << random.nextInt(bits + 1);
    long mantissa =
        switch (random.nextInt(6)) {
          case 0 -> 0;
          case 1 -> one;
          case 2 -> -one;
          case 3 -> random.nextLong() * one;
          default -> random.nextLong();
        };
    return Math.copySign(
        Math.scalb((double) (ones + 1 + (mantissa & ones)), binade - bits), random.nextInt());
  }

  /** Zero, infinity or NaN, as far as the format has them; or a corner. */
  private long special(int place) {
    PortFormat format = formats.get(place);
    long[] corners = cornersOf.computeIfAbsent(format, PortFormat::corners);
    double size =
        new double[] {0, 0, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, Double.NaN}
            [random.nextInt(5)];
    return random.nextInt(4) == 0
        ? corners[random.nextInt(Math.min(corners.length, 24))]
        : format.encode(Math.copySign(size, random.nextInt()));
  }

  /** The nearest finite code. */
  private long nearest(int place, double value) {
    PortFormat format = formats.get(place);
    return format.encode(Math.max(format.least(), Math.min(format.greatest(), value)));
  }

  private double value(long[] codes) {
    return Sample.ofCodes(arithmetic, codes).get(0).value().toDouble();
  }
}
