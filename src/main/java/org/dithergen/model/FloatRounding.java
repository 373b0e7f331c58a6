package org.dithergen.model;

import java.util.Optional;
import org.dithergen.Internal;
import org.dithergen.spec.ConverterSpec;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.MxSpec;
import org.dithergen.spec.RoundingPlan;
import org.dithergen.spec.ScaleRule;

/**
 * Rounds floating-point samples as a converter or an MX maker does after a reset. A magnitude is
 * counted in the steps that the results' format has there, and that count is rounded as the rounder
 * would.
 *
 * <p>Only {@link #decide} depends on earlier samples. The other two phases may run on any thread,
 * for different batches at once.
 */
@Internal
public final class FloatRounding {
  private final FloatFormat to;
  private final Optional<ScaleRule> rule;
  private final StepGrid grid;
  private final float largest;
  private final float ofInfinity;
  private final float ofOverflow;
  private final SignalRounding signals;

  private FloatRounding(ConverterSpec spec, Optional<ScaleRule> rule, RandomSupply supply) {
    this.to = spec.to();
    this.rule = rule;
    grid = StepGrid.of(to);
    RoundingPlan plan = spec.plan().withFractionBits(StepGrid.FRACTION_BITS);
    largest = (float) to.largest();
    ofInfinity =
        spec.saturates() ? largest : to.hasInfinity() ? Float.POSITIVE_INFINITY : Float.NaN;
    ofOverflow =
        switch (plan.decision().scheme()) {
          case TOWARD_ZERO -> largest;
          case NEAREST, NEAREST_EVEN, STOCHASTIC, DITHER, SYSTEMATIC, FEEDBACK -> ofInfinity;
        };
    signals = new SignalRounding(plan, new Quantiser(plan.decision(), Long.MAX_VALUE), supply);
  }

  /** As a converter. */
  public static FloatRounding of(ConverterSpec spec, RandomSupply supply) {
    return new FloatRounding(spec, Optional.empty(), supply);
  }

  /** As an MX maker. */
  public static FloatRounding of(MxSpec spec, RandomSupply supply) {
    return new FloatRounding(spec.elements(), Optional.of(spec.rule()), supply);
  }

  /** All three phases, for whole beats or blocks. */
  public void round(FloatBatch batch, int count) {
    split(batch, count);
    decide(batch, 0, count);
    join(batch, count);
  }

  /** Finds the scales, and what there is to round of each sample. */
  public void split(FloatBatch batch, int count) {
    for (int first = 0; rule.isPresent() && first < count; first += MxSpec.BLOCK) {
      int scale = scale(batch.values, first);
      batch.scales[first / MxSpec.BLOCK] = scale;
      // This is exact, but for samples so small that they give 0 in any case.
      float gain = (float) FloatFormat.powerOfTwo(MxSpec.SCALE_BIAS - scale);
      for (int i = first; i < first + MxSpec.BLOCK; i++) {
        batch.results[i] = scale == MxSpec.SCALE_NAN ? 0 : batch.values[i] * gain;
      }
    }
    grid.remainders(scaled(batch), count, batch.exact);
  }

  private float[] scaled(FloatBatch batch) {
    return rule.isPresent() ? batch.results : batch.values;
  }

  /** Rounds the samples from..end-1, which are whole beats and follow the last call's. */
  public void decide(FloatBatch batch, int from, int end) {
    signals.round(batch.exact, from, end, batch.rounded);
  }

  /** Makes the results. */
  public void join(FloatBatch batch, int count) {
    float[] values = scaled(batch);
    // Adding 0 turns -0 into 0, and adding -0 changes nothing.
    float zero = to.specials() == FloatFormat.Specials.SIGN_NAN ? 0f : -0f;
    for (int i = 0; i < count; i++) {
      float result = grid.withSteps(values[i], (int) batch.rounded[i]);
      batch.results[i] = Math.abs(result) <= largest ? result + zero : special(values[i]);
    }
  }

  private int scale(float[] values, int first) {
    // Magnitudes are in the order of their bits, with the infinity and the NaNs on top.
    int top = 0;
    for (int i = first; i < first + MxSpec.BLOCK; i++) {
      top = Math.max(top, Float.floatToRawIntBits(values[i]) & Integer.MAX_VALUE);
    }
    double greatest = Float.intBitsToFloat(top);
    if (!Double.isFinite(greatest)) {
      return MxSpec.SCALE_NAN;
    }
    int exponent = Math.max(-MxSpec.SCALE_BIAS, Math.getExponent(greatest) - to.greatestExponent());
    boolean clips = greatest > largest * FloatFormat.powerOfTwo(exponent);
    return MxSpec.SCALE_BIAS
        + exponent
        + switch (rule.orElseThrow()) {
          case OCP -> 0;
          case NO_CLIP -> clips ? 1 : 0;
        };
  }

  private float special(float value) {
    if (Float.isNaN(value)) {
      return to.specials() == FloatFormat.Specials.NONE ? largest : Math.copySign(Float.NaN, value);
    }
    return Math.copySign(Float.isInfinite(value) ? ofInfinity : ofOverflow, value);
  }
}
