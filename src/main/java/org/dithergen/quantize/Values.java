package org.dithergen.quantize;

import org.dithergen.number.Sizes;

/** A piece of a tensor, as floats; or as doubles, where no float would do. */
final class Values {
  final float[] floats;
  final double[] doubles;

  /** Whether they are the doubles. */
  boolean wide;

  Values(int capacity) {
    floats = new float[capacity];
    doubles = new double[capacity];
  }

  /** Floats that are held elsewhere. */
  Values(float[] floats) {
    this.floats = floats;
    doubles = new double[0];
  }

  double get(int index) {
    return wide ? doubles[index] : floats[index];
  }

  /** The greatest finite size among the values from..to-1. */
  double greatest(int from, int to) {
    double greatest = wide ? Double.NaN : Sizes.greatest(floats, from, to);
    if (Double.isFinite(greatest)) {
      return greatest;
    }
    greatest = 0;
    for (int i = from; i < to; i++) {
      double size = Math.abs(get(i));
      if (size > greatest && size < Double.POSITIVE_INFINITY) {
        greatest = size;
      }
    }
    return greatest;
  }
}
