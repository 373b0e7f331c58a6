package org.dithergen.model;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.dithergen.Internal;
import org.dithergen.number.ScaleFormat;
import org.dithergen.number.Scaling;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.FloatFormat;

/**
 * A quicker {@link ConversionModel} from one floating-point format to another, on arrays of floats
 * and with no flags. A magnitude is counted in the steps that the results' format has there, and
 * that count is rounded.
 *
 * <p>Only {@link #decide} depends on earlier samples. The other two phases may run on any thread,
 * for different batches at once.
 */
@Internal
public final class FloatKernel {
  private final FloatFormat to;
  private final Conversion conversion;
  private final FloatFormat from;
  private final Optional<Scaling> scaling;
  private final StepGrid grid;
  private final float largest;
  private final float ofInfinity;
  private final float ofOverflow;
  private final RoundingKernel kernel;
  private final DrawSchedule schedule;

  private FloatKernel(
      Conversion conversion, FloatFormat from, FloatFormat to, RandomSupply supply) {
    this.conversion = conversion;
    this.from = from;
    this.to = to;
    scaling = conversion.scaling();
    grid = StepGrid.of(to);
    largest = (float) to.largest();
    ofInfinity =
        conversion.to().saturates()
            ? largest
            : to.hasInfinity() ? Float.POSITIVE_INFINITY : Float.NaN;
    ofOverflow = conversion.decision().scheme().canRoundAway() ? ofInfinity : largest;
    kernel =
        new RoundingKernel(
            conversion.decision().withFractionBits(StepGrid.FRACTION_BITS), Long.MAX_VALUE);
    schedule = new DrawSchedule(conversion.plan(), supply);
  }

  /** Nothing unless both formats are floating point. */
  public static Optional<FloatKernel> of(Conversion conversion, RandomSupply supply) {
    return conversion.from() instanceof FloatFormat from
            && conversion.to().format() instanceof FloatFormat to
            && conversion.scaleIn().isEmpty()
            && conversion.scaling().stream().allMatch(groups -> groups.format() == ScaleFormat.E8M0)
        ? Optional.of(new FloatKernel(conversion, from, to, supply))
        : Optional.empty();
  }

  /** With the hardware's own generators, for a conversion that has a kernel. */
  public static FloatKernel of(Conversion conversion) {
    return of(
            conversion, RandomSupply.seeded(conversion.plan().seed(), conversion.plan().lfsrBits()))
        .orElseThrow();
  }

  /** What converts codes, a beat or a scale group at a time, as the reference does. */
  public Function<long[], ConversionModel.Results> onCodes() {
    FloatBatch batch = new FloatBatch(conversion.size());
    return samples -> {
      for (int i = 0; i < samples.length; i++) {
        batch.values[i] = (float) from.decode(samples[i]);
      }
      round(batch, samples.length);
      long[] codes = new long[samples.length];
      Arrays.setAll(codes, i -> to.encode(batch.results[i]));
      return new ConversionModel.Results(codes, List.of(), batch.scales[0]);
    };
  }

  /** All three phases, for whole beats or blocks. */
  public void round(FloatBatch batch, int count) {
    split(batch, count);
    decide(batch, count);
    join(batch, count);
  }

  /** Finds the scales, and what there is to round of each sample. */
  public void split(FloatBatch batch, int count) {
    scaling.ifPresent(groups -> scale(groups, batch, count));
    grid.remainders(scaled(batch), count, batch.exact);
  }

  private void scale(Scaling groups, FloatBatch batch, int count) {
    for (int first = 0; first < count; first += groups.size()) {
      int scale = scale(groups, batch.values, first);
      batch.scales[first / groups.size()] = scale;
      boolean lost = scale == groups.format().nan();
      // This is exact, but for samples so small that they give 0 in any case.
      float gain = (float) FloatFormat.powerOfTwo(ScaleFormat.BIAS - scale);
      for (int i = first, end = first + groups.size(); i < end; i++) {
        batch.results[i] = lost ? 0 : batch.values[i] * gain;
      }
    }
  }

  private float[] scaled(FloatBatch batch) {
    return scaling.isPresent() ? batch.results : batch.values;
  }

  /** Rounds so many samples, which are whole beats and follow the last call's. */
  public void decide(FloatBatch batch, int count) {
    schedule.deal(
        0,
        count,
        batch.rounded,
        (first, end, place, group) ->
            kernel.round(batch.exact, first, end, place, group, batch.rounded));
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

  private int scale(Scaling groups, float[] values, int first) {
    // Magnitudes are in the order of their bits, with the infinity and the NaNs on top.
    int top = 0;
    for (int i = first; i < first + groups.size(); i++) {
      top = Math.max(top, Float.floatToRawIntBits(values[i]) & Integer.MAX_VALUE);
    }
    double greatest = Float.intBitsToFloat(top);
    if (!Double.isFinite(greatest)) {
      return groups.format().nan();
    }
    int exponent = Math.max(-ScaleFormat.BIAS, Math.getExponent(greatest) - to.greatestExponent());
    boolean clips = greatest > largest * FloatFormat.powerOfTwo(exponent);
    return ScaleFormat.BIAS
        + exponent
        + switch (groups.rule()) {
          case OCP, NEAREST -> 0;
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
