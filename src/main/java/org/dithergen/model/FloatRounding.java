package org.dithergen.model;

import java.util.Arrays;
import java.util.Optional;
import org.dithergen.Internal;
import org.dithergen.spec.ConverterSpec;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.MxSpec;
import org.dithergen.spec.RoundingPlan;
import org.dithergen.spec.ScaleRule;

/**
 * Rounds floating-point samples as a converter or an MX maker does after a reset. A magnitude is
 * counted in the steps that the results' format has there, that count is rounded as the rounder
 * would, and the steps are multiplied out again.
 *
 * <p>Only {@link #decide} depends on earlier samples. The other two phases may run on any thread,
 * for different batches at once.
 */
@Internal
public final class FloatRounding {
  /** Below the R bits, one says whether the rest reaches a half, and one whether there is more. */
  private static final int EXTRA_BITS = 2;

  private final FloatFormat to;
  private final Optional<ScaleRule> rule;
  private final int fractionBits;
  private final double largest;
  private final float ofInfinity;
  private final float ofOverflow;
  private final SignalRounding signals;

  private FloatRounding(ConverterSpec spec, Optional<ScaleRule> rule, RandomSupply supply) {
    this.to = spec.to();
    this.rule = rule;
    fractionBits = spec.plan().decision().randomBits() + EXTRA_BITS;
    RoundingPlan plan = spec.plan().withFractionBits(fractionBits);
    largest = to.largest();
    ofInfinity =
        spec.saturates() ? (float) largest : to.hasInfinity() ? Float.POSITIVE_INFINITY : Float.NaN;
    ofOverflow =
        switch (plan.decision().scheme()) {
          case TOWARD_ZERO -> (float) largest;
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

  /** Finds the scales, and counts the magnitudes in steps. */
  public void split(FloatBatch batch, int count) {
    if (rule.isEmpty()) {
      countSteps(batch, 0, count, 1);
      return;
    }
    for (int first = 0; first < count; first += MxSpec.BLOCK) {
      int scale = scale(batch.values, first);
      batch.scales[first / MxSpec.BLOCK] = scale;
      countSteps(batch, first, first + MxSpec.BLOCK, gain(scale));
    }
  }

  /** Rounds the samples from..to-1, which are whole beats and follow the last call's. */
  public void decide(FloatBatch batch, int from, int end) {
    signals.round(batch.exact, from, end, batch.rounded);
  }

  /** Makes the results. */
  public void join(FloatBatch batch, int count) {
    if (rule.isEmpty()) {
      multiplyOut(batch, 0, count, 1);
      return;
    }
    for (int first = 0; first < count; first += MxSpec.BLOCK) {
      int scale = batch.scales[first / MxSpec.BLOCK];
      if (scale == MxSpec.SCALE_NAN) {
        Arrays.fill(batch.results, first, first + MxSpec.BLOCK, 0);
      } else {
        multiplyOut(batch, first, first + MxSpec.BLOCK, gain(scale));
      }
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

  private static double gain(int scale) {
    return scale == MxSpec.SCALE_NAN ? 0 : FloatFormat.powerOfTwo(MxSpec.SCALE_BIAS - scale);
  }

  /** Every product here is by a power of two, and so is exact. */
  private void countSteps(FloatBatch batch, int from, int end, double gain) {
    int point = to.mantissaBits() + fractionBits - 1;
    for (int i = from; i < end; i++) {
      double size = Math.abs(batch.values[i]) * gain;
      if (Double.isFinite(size)) {
        double scaled = size * FloatFormat.powerOfTwo(point - to.exponent(size));
        long whole = (long) scaled;
        batch.exact[i] = whole + (long) Math.ceil(scaled);
      } else {
        batch.exact[i] = 0;
      }
    }
  }

  private void multiplyOut(FloatBatch batch, int from, int end, double gain) {
    boolean signedZero = to.specials() != FloatFormat.Specials.SIGN_NAN;
    for (int i = from; i < end; i++) {
      float value = batch.values[i];
      double size = (int) batch.rounded[i] * to.step(value * gain);
      float result =
          Float.isFinite(value) && size <= largest
              ? Math.copySign((float) size, value)
              : special(value);
      // -0 + 0 is 0.
      batch.results[i] = signedZero ? result : result + 0f;
    }
  }

  private float special(float value) {
    if (Float.isNaN(value)) {
      return to.specials() == FloatFormat.Specials.NONE
          ? (float) largest
          : Math.copySign(Float.NaN, value);
    }
    return Math.copySign(Float.isInfinite(value) ? ofInfinity : ofOverflow, value);
  }
}
