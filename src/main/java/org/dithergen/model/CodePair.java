package org.dithergen.model;

import org.dithergen.spec.Polarity;
import org.dithergen.spec.StreamSpec;

/** Two checked operands, each as the unsigned code whose share of 2^W is its share of its range. */
record CodePair(long x, long y) {
  static CodePair of(long x, long y, StreamSpec spec, Polarity polarity) {
    return new CodePair(
        Encodings.code(x, spec.width(), polarity), Encodings.code(y, spec.width(), polarity));
  }
}
