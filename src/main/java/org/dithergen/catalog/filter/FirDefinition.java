package org.dithergen.catalog.filter;

/** A FIR filter on pulses. */
public final class FirDefinition extends PulseFilters {
  public FirDefinition() {
    super(/* ofPictures= */ false);
  }

  @Override
  public String name() {
    return "fir";
  }

  @Override
  public String summary() {
    return "a signed FIR filter on pulses";
  }
}
