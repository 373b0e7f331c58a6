package org.dithergen.model;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.dithergen.Internal;
import org.dithergen.number.ScaleFormat;
import org.dithergen.number.Scaling;
import org.dithergen.number.Sizes;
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
    grid = new StepGrid(to);
    largest = (float) to.largest();
    kernel = new RoundingKernel(conversion.decision().withFractionBits(StepGrid.FRACTION_BITS), 2);
  }

  /** Nothing unless the samples are floating point, and the results are floats too. */
  public static Optional<FloatKernel> of(Conversion conversion, RandomSupply supply) {
    return conversion.from() instanceof FloatFormat
            && !conversion.computes()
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
      int[] codes = new int[samples.length];
      grid.encode(batch, codes.length, codes);
      return new ConversionModel.Results(
          Arrays.stream(codes)
              .mapToLong(code -> to instanceof FixedFormat ? code : Integer.toUnsignedLong(code))
              .toArray(),
          List.of(),
          batch.scales[0]);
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
      Arrays.fill(batch.divisors, 0, count, 1);
      grid.splitQuotients(batch, count);
    } else {
      grid.split(batch.values, batch, count);
    }
  }

  private void splitGroups(Scaling groups, FloatBatch batch, int count) {
    int size = groups.size();
    // A float then holds each quotient, but for those so small that they give 0 in any case.
    boolean exact = groups.format() == ScaleFormat.E8M0 && to instanceof FloatFormat;
    for (int first = 0; first < count; first += size) {
      int code = scaleCode(groups, Sizes.greatest(batch.values, first, first + size));
      batch.scales[first / size] = code;
      double scale = groups.format().decode(code);
      if (exact) {
        Arrays.fill(batch.scaled, first, first + size, (float) (1 / scale));
      } else {
        Arrays.fill(
            batch.divisors, first, first + size, scale == 0 ? Double.POSITIVE_INFINITY : scale);
      }
    }
    if (exact) {
      multiply(batch.scaled, batch.values, count);
      grid.split(batch.scaled, batch, count);
    } else {
      grid.splitQuotients(batch, count);
    }
  }

  private static void multiply(float[] factors, float[] values, int count) {
    for (int i = 0; i < count; i++) {
      factors[i] *= values[i];
    }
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
    // Adding 0 turns -0 into 0, and adding -0 changes nothing.
    float zero =
        to.either(floating -> floating.specials() != FloatFormat.Specials.SIGN_NAN, fixed -> false)
            ? -0f
            : 0f;
    grid.join(batch, count, zero);
    float[] values = scaling.isPresent() ? batch.scaled : batch.values;
    float[] results = batch.results;
    for (int i = Sizes.nextAbove(largest, results, 0, count);
        i < count;
        i = Sizes.nextAbove(largest, results, i + 1, count)) {
      results[i] = outside(values[i], results[i]);
    }
    scaling.ifPresent(groups -> clearGroupsOfNan(groups, batch, count));
  }

  private static void clearGroupsOfNan(Scaling groups, FloatBatch batch, int count) {
    int size = groups.size();
    for (int group = 0; group < count / size; group++) {
      if (batch.scales[group] == groups.format().nan()) {
        Arrays.fill(batch.results, group * size, (group + 1) * size, 0);
      }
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
