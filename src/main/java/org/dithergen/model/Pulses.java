package org.dithergen.model;

import org.dithergen.spec.Polarity;
import org.dithergen.spec.SpecException;

/** The models of the blocks that have no state from frame to frame. */
public final class Pulses {
  private Pulses() {}

  /** Returns what the pulse counter gives: the number of ones. */
  public static int count(boolean[] frame) {
    return Frames.count(frame);
  }

  /** Returns what the AND multiplier gives, or for bipolar frames the XNOR multiplier. */
  @SuppressWarnings("ShortCircuitBoolean") // A branch on a pulse cannot be predicted.
  public static boolean[] multiply(boolean[] x, boolean[] y, Polarity polarity) {
    requireLength(y, x.length);
    boolean[] product = new boolean[x.length];
    for (int slot = 0; slot < x.length; slot++) {
      product[slot] = polarity == Polarity.BIPOLAR ? x[slot] == y[slot] : x[slot] & y[slot];
    }
    return product;
  }

  static boolean[] requireLength(boolean[] frame, int length) {
    if (frame.length != length) {
      throw new SpecException("a frame must have " + length + " pulses, not " + frame.length);
    }
    return frame;
  }
}
