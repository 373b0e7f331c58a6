package org.dithergen.catalog.baseline;

/** A FIR filter with exact products. */
public final class BinaryFirDefinition extends BinaryFilters {
  public BinaryFirDefinition() {
    super(/* ofPictures= */ false);
  }

  @Override
  public String name() {
    return "binary-fir";
  }

  @Override
  public String summary() {
    return "baseline: fir with binary multipliers";
  }
}
