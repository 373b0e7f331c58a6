package org.dithergen.catalog.contract;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dithergen.rounding.Conversion;

/** A calculation whose samples are sums: of one or more products, and an addend. */
public final class SumCalculation extends RoundedCalculation {
  private final Conversion conversion;

  public SumCalculation(Conversion conversion) {
    super(conversion);
    this.conversion = conversion;
  }

  @Override
  protected Stimulus unmarked(SplittableRandom random, long count) {
    if (space() <= count) {
      return operandStimulus(random, count);
    }
    SumOperands operands = new SumOperands(conversion, this, random);
    return () ->
        random.nextInt(8) == 0 ? typical(random) : operation(beat(operands::awkward), false);
  }

  @Override
  public Operation typical(SplittableRandom random) {
    int spread = conversion.to().format().precision() + 4;
    SumOperands operands = new SumOperands(conversion, this, random);
    return operation(beat(() -> operands.gaussian(random.nextInt(spread))), true);
  }

  @Override
  public String describeTypical() {
    return "Gaussian operations with addends of many sizes";
  }

  @Override
  public long[] studied(SplittableRandom random) {
    SumOperands operands = new SumOperands(conversion, this, random);
    return beat(() -> operands.gaussian(0));
  }

  @Override
  public String describeStudied() {
    return "sets of constants from a standard normal distribution";
  }

  @Override
  protected List<Operation> unmarkedExample() {
    int size = operands().size();
    return IntStream.range(0, size > 8 ? 1 : 4)
        .mapToObj(
            index ->
                codes(
                    size,
                    place -> {
                      int n = index * size + place;
                      boolean scale = operands().get(place).role() == Field.Role.SCALE;
                      return format(place)
                          .encode(Behaviour.plainShare(n) * (scale ? 1 : n % 3 == 1 ? -1 : 3));
                    }))
        .map(codes -> operation(codes, true))
        .toList();
  }
}
