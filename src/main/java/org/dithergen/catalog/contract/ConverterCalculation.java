package org.dithergen.catalog.contract;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.NumberFormat;

/** That of a block which rounds its samples as they come, alone or in scale groups. */
public class ConverterCalculation extends RoundedCalculation {
  private final Conversion conversion;
  private final Samples samples;

  public ConverterCalculation(Conversion conversion) {
    super(conversion);
    this.conversion = conversion;
    samples = Samples.of(conversion.from(), conversion.to().format());
  }

  @Override
  protected Stimulus unmarked(SplittableRandom random, long count) {
    return groups(random)
        .<Stimulus>map(stimulus -> stimulus)
        .orElseGet(() -> new SampleStimulus(this, samples, random, count));
  }

  private Optional<GroupStimulus> groups(SplittableRandom random) {
    return conversion.from() instanceof FloatFormat from
        ? conversion.scaling().map(scaling -> new GroupStimulus(this, conversion, from, random))
        : Optional.empty();
  }

  @Override
  public Operation typical(SplittableRandom random) {
    return groups(random)
        .map(GroupStimulus::gaussian)
        .orElseGet(() -> operation(codes(conversion.size(), i -> samples.typical(random)), true));
  }

  @Override
  public String describeTypical() {
    return groups(new SplittableRandom(0)).isPresent()
        ? "Gaussian groups"
        : "operations on samples from all over the range";
  }

  @Override
  public long[] studied(SplittableRandom random) {
    NumberFormat from = conversion.from();
    double limit =
        Math.min(
            from.largest(),
            conversion.scaling().isPresent()
                ? Double.MAX_VALUE
                : conversion.to().format().largest());
    DoubleSupplier draw =
        from.either(
            floating -> random::nextGaussian,
            fixed -> () -> random.nextDouble(fixed.isSigned() ? -limit : 0, limit));
    return DoubleStream.generate(draw)
        .filter(value -> Math.abs(value) <= limit)
        .limit(operands().size())
        .mapToLong(from::encode)
        .toArray();
  }

  @Override
  public String describeStudied() {
    return conversion
        .from()
        .either(
            floating -> "constants from a standard normal distribution",
            fixed -> "uniform constants within the results' range");
  }

  @Override
  protected List<Operation> unmarkedExample() {
    // Integers need more room to show any rounding.
    double gain =
        conversion
            .from()
            .either(
                floating -> 1.0,
                fixed -> Math.min(fixed.largest(), conversion.to().format().largest()) / 3);
    int size = conversion.size();
    return IntStream.range(0, conversion.scaling().isPresent() ? 1 : 4)
        .mapToObj(
            index ->
                operation(
                    codes(
                        size,
                        i -> {
                          int n = index * size + i;
                          return conversion
                              .from()
                              .encode(gain * Behaviour.plainShare(n) * (n % 2 == 0 ? 3 : -1));
                        }),
                    true))
        .toList();
  }
}
