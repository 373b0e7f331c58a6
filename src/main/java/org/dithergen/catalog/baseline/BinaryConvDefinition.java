package org.dithergen.catalog.baseline;

/** A convolution with exact products. */
public final class BinaryConvDefinition extends BinaryFilters {
  public BinaryConvDefinition() {
    super(/* ofPictures= */ true);
  }

  @Override
  public String name() {
    return "binary-conv";
  }

  @Override
  public String summary() {
    return "baseline: conv with binary multipliers";
  }
}
