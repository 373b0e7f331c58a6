package org.dithergen.model;

import org.dithergen.spec.ConverterSpec;

/** The results that a converter gives after a reset. */
public final class ConverterModel {
  private final ConversionModel model;

  /** Models the converter with internal generators. */
  public ConverterModel(ConverterSpec spec) {
    model = new ConversionModel(spec.conversion());
  }

  /** Returns the code of the next result of a converter with one lane, given a sample's code. */
  public long convert(long x) {
    return convertBeat(x)[0];
  }

  /** Returns the codes of the next beat's results, given a sample's code for each lane. */
  public long[] convertBeat(long... samples) {
    return model.convert(samples).codes();
  }
}
