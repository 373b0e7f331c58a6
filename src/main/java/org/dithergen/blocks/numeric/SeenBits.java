package org.dithergen.blocks.numeric;

import org.dithergen.hdl.Shape;
import org.dithergen.spec.FloatFormat;

/**
 * How much of an exact value its rounding can see.
 *
 * @param bits those from the leading 1 on, of which the last is the OR of all from there down
 * @param floor the exponent below which they count from there instead, as in a subnormal number
 * @param bias that of the result's exponent
 */
record SeenBits(int bits, int floor, int bias) {
  /** For a value that is not rounded yet. */
  static final SeenBits ALL = new SeenBits(Shape.MAX_WIDTH, -Shape.MAX_WIDTH, 0);

  static SeenBits of(FloatFormat to, Window window) {
    return new SeenBits(window.seenBits(to.precision()), to.leastExponent(), to.bias());
  }
}
