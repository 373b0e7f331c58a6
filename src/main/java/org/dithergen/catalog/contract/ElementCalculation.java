package org.dithergen.catalog.contract;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.dithergen.rounding.Conversion;

/** A converter whose samples are elements, with a scale as each beat's last operand. */
public final class ElementCalculation extends RoundedCalculation {
  private final double largestResult;

  public ElementCalculation(Conversion conversion) {
    super(conversion);
    largestResult = conversion.to().format().largest();
  }

  @Override
  protected Stimulus unmarked(SplittableRandom random, long count) {
    return operandStimulus(random, count);
  }

  @Override
  public Operation typical(SplittableRandom random) {
    return operation(uniform(random), true);
  }

  @Override
  public String describeTypical() {
    return "uniform elements and scales";
  }

  @Override
  public long[] studied(SplittableRandom random) {
    int lanes = results().size();
    double scale = Math.scalb(1 + random.nextDouble(), random.nextInt(-2, 1));
    long code = format(lanes).encode(scale);
    return codes(
        lanes + 1,
        place ->
            place == lanes
                ? code
                : LongStream.generate(() -> format(0).uniform(random))
                    .filter(
                        element ->
                            Math.abs(format(0).decode(element) * format(lanes).decode(code))
                                <= largestResult)
                    .findFirst()
                    .orElseThrow());
  }

  @Override
  public String describeStudied() {
    return "uniform elements under scales from 1/4 to 2";
  }

  @Override
  protected List<Operation> unmarkedExample() {
    int lanes = results().size();
    return IntStream.range(0, 4)
        .mapToObj(
            index ->
                operation(
                    codes(
                        lanes + 1,
                        place ->
                            format(place)
                                .encode(
                                    place == lanes
                                        ? 0.375 * (index + 1)
                                        : Behaviour.plainShare(index * lanes + place)
                                            * (index % 2 == 0 ? 2 : -2))),
                    true))
        .toList();
  }
}
