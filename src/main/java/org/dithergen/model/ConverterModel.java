package org.dithergen.model;

import java.util.Arrays;
import org.dithergen.Internal;
import org.dithergen.spec.ConverterSpec;
import org.dithergen.spec.Limits;

/** The results that a floating-point converter gives after a reset. */
public final class ConverterModel {
  private final ConverterSpec spec;
  private final FloatRounding rounding;
  private final FloatBatch beat;

  /** Models the converter with internal generators. */
  public ConverterModel(ConverterSpec spec) {
    this(spec, RandomSupply.seeded(spec.plan().seed(), spec.plan().lfsrBits()));
  }

  /** Models the converter with other random bits. */
  @Internal
  public ConverterModel(ConverterSpec spec, RandomSupply supply) {
    this.spec = spec.requireLoss();
    rounding = FloatRounding.of(spec, supply);
    beat = new FloatBatch(spec.plan().lanes());
  }

  /** Returns the code of the next result of a converter with one lane, given a sample's code. */
  public long convert(long x) {
    return convertBeat(x)[0];
  }

  /** Returns the codes of the next beat's results, given a sample's code for each lane. */
  public long[] convertBeat(long... samples) {
    Limits.count("samples in a beat", samples.length, beat.values.length);
    for (int lane = 0; lane < samples.length; lane++) {
      beat.values[lane] = (float) spec.from().decode(samples[lane]);
    }
    rounding.round(beat, samples.length);
    long[] codes = new long[samples.length];
    Arrays.setAll(codes, lane -> spec.to().encode(beat.results[lane]));
    return codes;
  }
}
