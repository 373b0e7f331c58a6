package org.dithergen.spec;

/** Where the ones of a frame lie. A product needs one frame of each format. */
public enum Format {
  /** The ones come first. For {@link Scheme#SOBOL}, the first dimension. */
  UNARY,
  /** The ones are evenly spaced. For {@link Scheme#SOBOL}, the second dimension. */
  SPREAD
}
