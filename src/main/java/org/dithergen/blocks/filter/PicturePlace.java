package org.dithergen.blocks.filter;

import static org.dithergen.hdl.Signal.mux;

import org.dithergen.blocks.common.Constants;
import org.dithergen.blocks.common.ModuloCounter;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;
import org.dithergen.signal.Stencil;

/**
 * Where a pixel lies in its picture.
 *
 * @param above how many rows of its window lie above the picture
 * @param beside how many columns of its window lie left of the picture
 */
record PicturePlace(Signal lineEnds, Signal above, Signal beside) {
  /** Given when it moves on to the next pixel, and whether this one ends the picture. */
  static PicturePlace follow(ModuleBuilder m, Stencil stencil, Signal moves, Signal last) {
    if (stencil.size() == 1) {
      Signal none = m.constant(0, 0);
      return new PicturePlace(last, none, none);
    }
    ModuloCounter column = ModuloCounter.countUntil(m, "pixel", stencil.line(), moves, last);
    int bits = Precision.indexBits(stencil.size());
    Register above = m.comment("The window's rows above the picture.").register("above", bits);
    Register beside = m.comment("Its columns left of the picture.").register("beside", bits);
    Signal margin = Constants.named(m, "margin", "", above, stencil.size() - 1L);
    above.resetTo(margin).nextWhen(moves.and(column.last()), mux(last, margin, less(above)));
    beside.resetTo(margin).nextWhen(moves, mux(column.last(), margin, less(beside)));
    return new PicturePlace(column.last(), above, beside);
  }

  private static Signal less(Signal count) {
    return mux(count.any(), count.subtract(1), count);
  }
}
