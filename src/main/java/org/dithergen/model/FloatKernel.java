package org.dithergen.model;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.dithergen.Internal;
import org.dithergen.number.ScaleFormat;
import org.dithergen.number.Scaling;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.FixedFormat;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.NumberFormat;
import org.dithergen.spec.ScaleRule;

/**
 * A quicker {@link ConversionModel} from floating point, on arrays of floats and with no flags. A
 * value is counted in the steps that the results' format has there, and that count is rounded.
 *
 * <p>Only {@link #decide} depends on earlier samples. The other two phases may run on any thread,
 * for different batches at once.
 */
@Internal
public final class FloatKernel {
  /** The widest integers that it rounds to. */
  public static final int MOST_INTEGER_BITS = 16;

  private final Conversion conversion;
  private final NumberFormat to;
  private final Optional<Scaling> scaling;
  private final StepGrid grid;
  private final float largest;
  private final RoundingKernel kernel;
  private final Dealer dealer;

  private FloatKernel(Conversion conversion, Dealer dealer) {
    this.conversion = conversion;
    this.dealer = dealer;
    to = conversion.to().format();
    scaling = conversion.scaling();
    grid = StepGrid.of(to);
    largest = (float) to.largest();
    kernel = new RoundingKernel(conversion.decision().withFractionBits(StepGrid.FRACTION_BITS), 2);
  }

  /** Nothing unless the samples are floating point, and the results are floats too. */
  public static Optional<FloatKernel> of(Conversion conversion, RandomSupply supply) {
    return conversion.from() instanceof FloatFormat
            && conversion.scaleIn().isEmpty()
            && conversion
                .to()
                .format()
                .either(floating -> true, fixed -> fixed.bits() <= MOST_INTEGER_BITS)
        ? Optional.of(new FloatKernel(conversion, new DrawSchedule(conversion.plan(), supply)))
        : Optional.empty();
  }

  /** With the hardware's own generators, for a conversion that has a kernel. */
  public static FloatKernel of(Conversion conversion) {
    return of(
            conversion, RandomSupply.seeded(conversion.plan().seed(), conversion.plan().lfsrBits()))
        .orElseThrow();
  }

  /** The same for just one pass over the channels, counted from 0, where each has so many beats. */
  public static FloatKernel ofPass(Conversion conversion, long pass, long beats) {
    return new FloatKernel(conversion, new OnePass(conversion.plan(), pass, beats));
  }

  /** What converts codes, a beat or a scale group at a time, as the reference does. */
  public Function<long[], ConversionModel.Results> onCodes() {
    FloatBatch batch = new FloatBatch(conversion.size());
    return samples -> {
      for (int i = 0; i < samples.length; i++) {
        batch.values[i] = (float) conversion.from().decode(samples[i]);
      }
      round(batch, samples.length);
      long[] codes = new long[samples.length];
      Arrays.setAll(codes, i -> grid.code(batch.results[i]));
      return new ConversionModel.Results(codes, List.of(), batch.scales[0]);
    };
  }

  /** All three phases, for whole beats or scale groups. */
  public void round(FloatBatch batch, int count) {
    split(batch, count);
    decide(batch, count);
    join(batch, count);
  }

  /** Finds the scales, and what there is to round of each sample. */
  public void split(FloatBatch batch, int count) {
    if (scaling.isPresent()) {
      splitGroups(scaling.get(), batch, count);
    } else if (to instanceof FixedFormat) {
      grid.divide(batch, 0, count, 1);
    } else {
      grid.remainders(batch.values, count, batch.exact);
    }
  }

  private void splitGroups(Scaling groups, FloatBatch batch, int count) {
    int size = groups.size();
    // A float then holds each quotient, but for those so small that they give 0 in any case.
    boolean exact = groups.format() == ScaleFormat.E8M0 && to instanceof FloatFormat;
    for (int first = 0; first < count; first += size) {
      int code = scaleCode(groups, greatest(batch.values, first, first + size));
      batch.scales[first / size] = code;
      double scale = groups.format().decode(code);
      if (Double.isNaN(scale)) {
        Arrays.fill(batch.results, first, first + size, 0);
        Arrays.fill(batch.exact, first, first + size, 0);
      } else if (exact) {
        multiply(batch, first, first + size, (float) (1 / scale));
      } else {
        grid.divide(batch, first, first + size, scale == 0 ? Double.POSITIVE_INFINITY : scale);
      }
    }
    if (exact) {
      grid.remainders(batch.results, count, batch.exact);
    }
  }

  private static void multiply(FloatBatch batch, int from, int to, float factor) {
    for (int i = from; i < to; i++) {
      batch.results[i] = batch.values[i] * factor;
    }
  }

  /** Magnitudes are in the order of their bits, with the infinity and the NaNs on top. */
  private static float greatest(float[] values, int from, int to) {
    int top = 0;
    for (int i = from; i < to; i++) {
      int over = (Float.floatToRawIntBits(values[i]) & Integer.MAX_VALUE) - top;
      // With no branch to mispredict.
      top += over & ~(over >> 31);
    }
    return Float.intBitsToFloat(top);
  }

  private int scaleCode(Scaling groups, double greatest) {
    ScaleFormat format = groups.format();
    if (!Double.isFinite(greatest)) {
      return format.nan();
    }
    int code =
        switch (format) {
          case E8M0 ->
              Math.max(
                  0, Math.getExponent(greatest) - Math.getExponent(largest) + ScaleFormat.BIAS);
          case E4M3 ->
              (int)
                  FloatFormat.E4M3.encode(Math.min(greatest / largest, FloatFormat.E4M3.largest()));
        };
    boolean next = groups.rule() == ScaleRule.NO_CLIP && greatest > largest * format.decode(code);
    return Math.min(format.nan() - 1, next ? code + 1 : code);
  }

  /** Rounds so many samples, which are whole beats and follow the last call's. */
  public void decide(FloatBatch batch, int count) {
    dealer.deal(
        0,
        count,
        batch.rounded,
        (first, end, place, group) ->
            kernel.round(batch.exact, first, end, place, group, batch.rounded));
  }

  /** Makes the results. */
  public void join(FloatBatch batch, int count) {
    float[] values =
        scaling.isPresent() || to instanceof FixedFormat ? batch.results : batch.values;
    // Adding 0 turns -0 into 0, and adding -0 changes nothing.
    float zero =
        to.either(floating -> floating.specials() != FloatFormat.Specials.SIGN_NAN, fixed -> false)
            ? -0f
            : 0f;
    for (int i = 0; i < count; i++) {
      float result = grid.withSteps(values[i], (int) batch.rounded[i]);
      batch.results[i] = Math.abs(result) <= largest ? result + zero : outside(values[i], result);
    }
  }

  private float outside(float value, float result) {
    if (!(to instanceof FloatFormat floating)) {
      return Math.min(largest, result);
    }
    if (Float.isNaN(value)) {
      return floating.hasNan() ? Math.copySign(Float.NaN, value) : largest;
    }
    boolean stays =
        conversion.to().saturates()
            || (Float.isFinite(value) && !conversion.decision().scheme().canRoundAway());
    return Math.copySign(
        stays ? largest : floating.hasInfinity() ? Float.POSITIVE_INFINITY : Float.NaN, value);
  }
}
