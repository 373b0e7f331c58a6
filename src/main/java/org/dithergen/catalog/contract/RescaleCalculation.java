package org.dithergen.catalog.contract;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dithergen.rounding.Conversion;

/** An accumulator times a multiplier, over a power of two, plus a zero point. */
public final class RescaleCalculation extends RoundedCalculation {
  private static final int X = 0;
  private static final int MULTIPLIER = 1;
  private static final int SHIFT = 2;
  private static final int ZERO = 3;

  private final int lanes;
  private final int resultBits;

  public RescaleCalculation(Conversion conversion) {
    super(conversion);
    lanes = conversion.plan().lanes();
    resultBits = conversion.to().format().bits();
  }

  @Override
  protected Stimulus unmarked(SplittableRandom random, long count) {
    if (space() <= count) {
      return operandStimulus(random, count);
    }
    return () ->
        random.nextInt(4) == 0 ? typical(random) : operation(beat(() -> awkward(random)), false);
  }

  @Override
  public Operation typical(SplittableRandom random) {
    return operation(studied(random), true);
  }

  @Override
  public String describeTypical() {
    return describeStudied();
  }

  @Override
  public long[] studied(SplittableRandom random) {
    return beat(() -> inRange(operand(X).uniform(random), operand(MULTIPLIER).uniform(random)));
  }

  @Override
  public String describeStudied() {
    return "uniform products, shifted into the results' range";
  }

  @Override
  protected List<Operation> unmarkedExample() {
    return IntStream.range(0, 4)
        .mapToObj(
            n ->
                beat(
                    () ->
                        inRange(
                            operand(X)
                                .encode(
                                    Behaviour.plainShare(n)
                                        * Math.min(1e4, operand(X).top())
                                        * (n == 1 ? -1 : 1)),
                            operand(MULTIPLIER).encode(0.7 * operand(MULTIPLIER).top()))))
        .map(codes -> operation(codes, true))
        .toList();
  }

  /**
   * With the middle for a zero point, and the shift that leaves a quarter to a half of the range.
   */
  private long[] inRange(long x, long multiplier) {
    double middle = (operand(ZERO).least() + operand(ZERO).greatest()) / 2;
    return new long[] {
      x, multiplier, shift(x, multiplier, resultBits - 1), operand(ZERO).encode(middle)
    };
  }

  /**
   * Products of any size with runs of equal bits, which tie; most shifts leave them near the range.
   */
  private long[] awkward(SplittableRandom random) {
    long[] codes =
        codes(
            ZERO + 1,
            i -> random.nextInt(4) == 0 ? operand(i).uniform(random) : runs(operand(i), random));
    if (random.nextInt(4) > 0) {
      codes[SHIFT] = shift(codes[X], codes[MULTIPLIER], random.nextInt(-2, resultBits + 3));
    }
    if (random.nextInt(4) == 0) {
      double end = random.nextBoolean() ? operand(ZERO).least() : operand(ZERO).greatest();
      codes[ZERO] =
          operand(ZERO)
              .encode(
                  end
                      - Math.scalb((double) codes[X] * codes[MULTIPLIER], -(int) codes[SHIFT])
                      + random.nextDouble(-1, 1));
    }
    return codes;
  }

  private static long runs(PortFormat format, SplittableRandom random) {
    if (random.nextBoolean()) {
      return format.awkward(random);
    }
    int bits = Math.getExponent(format.codes());
    return format.encode(
        Math.scalb(
            (double) random.nextInt(format.least() < 0 ? -15 : 0, 16),
            random.nextInt(Math.max(1, bits - 3))));
  }

  /** That which leaves a product with so many whole bits. */
  private long shift(long x, long multiplier, int bits) {
    return operand(SHIFT).encode(Math.getExponent((double) x * multiplier) + 1.0 - bits);
  }

  private PortFormat operand(int index) {
    return format(index * lanes);
  }
}
