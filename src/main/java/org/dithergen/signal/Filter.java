package org.dithergen.signal;

import org.dithergen.spec.Limits;

/**
 * A filter or a convolution, whose signed weights are loaded at run time.
 *
 * @param width W, the bits of a sample
 * @param lanes how many signals or pictures share the weights
 */
public record Filter(Stencil stencil, int width, int weightBits, int lanes) {
  /** The names of the first stream, of its port, and of the mark that asks for it again. */
  public static final String WEIGHT = "weight";

  public static final String RELOAD = "reload";

  public static final int MOST_BITS = 24;
  public static final int MOST_LANES = 1024;

  /** Refuses sizes that are out of range. */
  public Filter {
    Limits.require("width", width, 2, MOST_BITS);
    Limits.require("weight-bits", weightBits, 2, MOST_BITS);
    Limits.require("lanes", lanes, 1, MOST_LANES);
  }

  /** The largest sum of products of codes. */
  public long largestSum() {
    return (long) stencil.terms() << (width + weightBits - 2);
  }
}
