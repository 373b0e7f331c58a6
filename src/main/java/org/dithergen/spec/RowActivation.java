package org.dithergen.spec;

import java.util.Optional;
import org.dithergen.Internal;
import org.dithergen.expr.Curve;
import org.dithergen.expr.Interval;

/**
 * What a network layer does to each row's sum, which is first held to the domain.
 *
 * @param curve absent where the function is a straight line from one end of the range to the other,
 *     and needs no frame
 */
@Internal
public record RowActivation(String name, Interval domain, Interval range, Optional<Curve> curve) {
  /** What the curve's seed is beyond the layer's. */
  public static final long SEED_STEP = 1L << 32;

  /** From a row's signed count to the curve's operand. */
  public CountScaling ofSums(StreamSpec spec, Layer layer) {
    return CountScaling.of(spec, (layer.columns() + 1L) * spec.length(), domain);
  }

  /** From the curve's count to the next layer's operand. */
  public static CountScaling ofCounts(StreamSpec spec) {
    return CountScaling.of(spec, spec.length(), Interval.UNIT);
  }
}
