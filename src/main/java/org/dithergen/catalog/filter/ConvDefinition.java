package org.dithergen.catalog.filter;

/** A convolution of pictures on pulses. */
public final class ConvDefinition extends PulseFilters {
  public ConvDefinition() {
    super(/* ofPictures= */ true);
  }

  @Override
  public String name() {
    return "conv";
  }

  @Override
  public String summary() {
    return "a 2-D convolution on pulses";
  }
}
