package org.dithergen.model;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.dithergen.Internal;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.FixedFormat;

/** A quicker {@link ConversionModel} from one fixed-point format to another, with no flags. */
@Internal
public final class FixedKernel {
  /** Leaves room in a long for what the schemes add. */
  private static final int MOST_BITS = 61;

  private final RoundingKernel kernel;
  private final DrawSchedule schedule;

  private FixedKernel(Conversion conversion, FixedFormat to, RandomSupply supply) {
    kernel = new RoundingKernel(conversion.decision(), to.mostSteps().longValueExact());
    schedule = new DrawSchedule(conversion.plan(), supply);
  }

  /** Nothing unless the results are the samples' own top bits, rounded. */
  public static Optional<FixedKernel> of(Conversion conversion, RandomSupply supply) {
    return conversion.from() instanceof FixedFormat from
            && conversion.isPlain()
            && from.bits() <= MOST_BITS
            && conversion.to().format() instanceof FixedFormat to
            && to.equals(FixedFormat.of(from.bits() - from.fractionBits(), from.isSigned(), 0))
        ? Optional.of(new FixedKernel(conversion, to, supply))
        : Optional.empty();
  }

  /** What converts codes, a beat at a time, as the reference does. */
  public Function<long[], ConversionModel.Results> onCodes() {
    return samples -> {
      long[] results = new long[samples.length];
      schedule.deal(
          0,
          samples.length,
          results,
          (from, to, place, group) -> kernel.round(samples, from, to, place, group, results));
      return new ConversionModel.Results(results, List.of(), 0);
    };
  }
}
