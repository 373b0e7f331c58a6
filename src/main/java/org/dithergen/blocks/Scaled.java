package org.dithergen.blocks;

import static org.dithergen.hdl.Signal.concat;

import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Precision;

/**
 * N·x for a fraction x, split at the point.
 *
 * @param whole below N, and as wide as a slot number
 * @param fraction only the bits that can be 1
 */
record Scaled(Signal whole, Signal fraction) {
  static Scaled of(ModuleBuilder m, String name, Signal x, int length) {
    int twos = Integer.numberOfTrailingZeros(length);
    int wholeBits = Precision.indexBits(length);
    Signal product = x;
    if (length >> twos > 1) {
      m.comment("Times " + (length >> twos) + ", by shifts and additions.");
      product =
          m.wire(name + "_scaled", times(x.extend(x.width() + wholeBits - twos), length >> twos));
    }
    Signal all = concat(product, m.constant(twos, 0));
    int fractionBits = Precision.fractionBits(x.width(), length);
    return new Scaled(all.high(wholeBits), all.slice(x.width() - fractionBits, fractionBits));
  }

  /** Multiplies modulo 2^width in signed digits, which takes the fewest adders and no DSP block. */
  static Signal times(Signal x, long factor) {
    long plus = (3 * factor & ~factor) >> 1;
    long minus = (factor & ~(3 * factor)) >> 1;
    Signal sum = x.constant(0);
    for (int place = Shape.bitsFor(plus); place >= 0; place--) {
      if ((plus >> place & 1) != 0) {
        sum = sum.add(x.shiftLeft(place));
      } else if ((minus >> place & 1) != 0) {
        sum = sum.subtract(x.shiftLeft(place));
      }
    }
    return sum;
  }
}
