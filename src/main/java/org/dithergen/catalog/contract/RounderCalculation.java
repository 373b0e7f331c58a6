package org.dithergen.catalog.contract;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.dithergen.model.Moments;
import org.dithergen.model.RounderModel;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.RounderSpec;

/** The rounder's: its samples fill their range evenly, and theory knows each result's mean. */
public final class RounderCalculation extends RoundedCalculation {
  private final RounderModel ideal;

  /** The conversion is the spec's, with any marks. */
  public RounderCalculation(RounderSpec spec, Conversion conversion) {
    super(
        conversion,
        FixedPoint.word(spec.width(), spec.signed(), spec.fractionBits())
            .dividedInto(spec.length()));
    ideal = new RounderModel(spec);
  }

  @Override
  protected Optional<Moments> overFloor(long sample) {
    return Optional.of(ideal.overFloor(sample));
  }

  @Override
  protected Stimulus unmarked(SplittableRandom random, long count) {
    return operandStimulus(random, count);
  }

  @Override
  public Operation typical(SplittableRandom random) {
    return operation(uniform(random), true);
  }

  /** Enough to show a pattern. */
  @Override
  protected List<Operation> unmarkedExample() {
    return spreadExample(samplesPerTrial() > 1 ? 4 : 2);
  }
}
