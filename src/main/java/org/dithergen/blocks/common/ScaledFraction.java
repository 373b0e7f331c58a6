package org.dithergen.blocks.common;

import static org.dithergen.hdl.Signal.concat;

import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;
import org.dithergen.spec.Slots;

/**
 * N·x for a fraction x, split at the point.
 *
 * @param whole below N, and as wide as a slot number
 * @param fraction only the bits that can be 1
 */
public record ScaledFraction(Signal whole, Signal fraction) {
  /** As many shifted copies as read well in one line. */
  private static final int TERMS_A_LINE = 3;

  public static ScaledFraction of(ModuleBuilder m, String name, Signal x, int length) {
    int twos = Integer.numberOfTrailingZeros(length);
    int wholeBits = Precision.indexBits(length);
    int odd = length >> twos;
    Signal product =
        odd == 1 ? x : times(m, name, x.extend(x.width() + wholeBits - twos), odd, length);
    Signal all = concat(product, m.constant(twos, 0));
    int fractionBits = Precision.fractionBits(x.width(), length);
    return new ScaledFraction(
        all.high(wholeBits), all.slice(x.width() - fractionBits, fractionBits));
  }

  /** Multiplies modulo 2^width in signed digits, which takes the fewest adders and no DSP block. */
  private static Signal times(ModuleBuilder m, String name, Signal x, long factor, int length) {
    long plus = (3 * factor & ~factor) >> 1;
    long minus = (factor & ~(3 * factor)) >> 1;
    Signal sum = x.constant(0);
    int terms = 0;
    for (int place = Shape.bitsFor(plus); place >= 0; place--) {
      if (((plus | minus) >> place & 1) != 0) {
        if (terms > 0 && terms % TERMS_A_LINE == 0) {
          sum = m.wire(name + "_partial" + terms / TERMS_A_LINE, sum);
        }
        sum =
            (plus >> place & 1) != 0
                ? sum.add(x.shiftLeft(place))
                : sum.subtract(x.shiftLeft(place));
        terms++;
      }
    }
    String rest = factor == length ? "" : " The rest of N = " + length + " only moves the point.";
    return m.comment("Times " + factor + ", by shifts and additions." + rest)
        .wire(name + "_scaled", sum);
  }

  /** The same where N is the longest frame's, halved so many times. */
  public static ScaledFraction of(
      ModuleBuilder m, String name, Signal x, Slots slots, Signal halvings) {
    if (!slots.lengthPort()) {
      return of(m, name, x, slots.length());
    }
    int fractionBits = Precision.fractionBits(x.width(), slots);
    Signal all =
        m.wire(name + "_scaled", concat(x, m.constant(slots.mostLog2(), 0)).shiftRight(halvings));
    return new ScaledFraction(
        all.high(slots.mostLog2()), all.slice(x.width() - fractionBits, fractionBits));
  }
}
