package org.dithergen.blocks.numeric;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Pipeline;
import org.dithergen.hdl.Signal;

/** An integer times a multiplier, over a power of two. */
final class Rescaler {
  private Rescaler() {}

  /**
   * The result has a window's fraction, and whole bits enough that no zero point can bring one that
   * has overflowed them back into the range of results.
   */
  static Unrounded place(
      ModuleBuilder m,
      Pipeline pipeline,
      Signal x,
      Signal multiplier,
      Signal shift,
      int resultBits,
      Window window) {
    m.section("Multiply");
    Signal product = Multipliers.product(m, "product", x, multiplier, pipeline::cut);
    pipeline.cut();
    m.section("Shift right, and drop the bits that no later step can bring into view");
    Signal sign = m.wire("sign", Comparisons.negative(product));
    int kept = resultBits + 1 + window.fractionBits();
    Signal value = concat(product, m.constant(window.fractionBits(), 0));
    Signal large = m.constant(1, 0);
    for (int level = shift.width() - 1; level >= 0; level--) {
      int step = 1 << level;
      int bits = Math.min(Math.max(value.width(), kept), kept + step - 1);
      Signal wide = concat(sign.repeat(Math.max(0, bits + step - value.width())), value);
      Signal moved = Window.fit(wide, wide.width() - step, true);
      large =
          m.wire(
              "large_by" + step,
              large.or(
                  mux(shift.bit(level), differs(moved, bits, sign), differs(wide, bits, sign))));
      value = m.wire("shifted_by" + step, mux(shift.bit(level), moved.low(bits), wide.low(bits)));
      if (level % 2 == 0) {
        pipeline.cut();
      } else {
        pipeline.spareCut();
      }
    }
    m.comment("A bit that differs from the sign stands for all that were dropped at the top.");
    Signal sample = m.wire("sample", concat(sign, sign.xor(large), value).asSigned());
    return new Unrounded(
        sign,
        Exponent.fixed(m, resultBits + 2),
        sample,
        Unrounded.Form.FIXED,
        Unrounded.Specials.none(m.constant(1, 0)));
  }

  /** Whether any bit above the lowest so many is not the sign. */
  private static Signal differs(Signal value, int bits, Signal sign) {
    Signal top = value.high(value.width() - bits);
    return top.ne(sign.repeat(top.width()));
  }
}
