package org.dithergen.model;

import java.util.Arrays;
import org.dithergen.Internal;
import org.dithergen.random.Generator;
import org.dithergen.signal.FrameRate;

/** The results that frame-rate control gives after a reset. */
@Internal
public final class FrcModel {
  private final FrameRate control;
  private final int bits;
  private final long draw;
  private long frame;
  private long row;
  private long column;

  /** Models a block that has these random bits. */
  public FrcModel(FrameRate control, RandomSupply supply) {
    this.control = control;
    bits = control.thresholdBits();
    draw = Draws.open(supply, Generator.Rate.FRAME, 0, bits).next(bits);
  }

  /** Takes a pixel's colours, and whether it is its frame's first and its line's last. */
  public long[] show(long[] colours, boolean first, boolean last) {
    if (first) {
      frame++;
      row = 0;
      column = 0;
    }
    long threshold =
        (mask() + (Long.reverse(frame) >>> (Long.SIZE - bits)) + draw) % control.period();
    row += last ? 1 : 0;
    column = last ? 0 : column + 1;
    long white = (1L << control.bits()) - 1;
    return Arrays.stream(colours)
        .map(x -> Math.min(white, (level(x) + threshold) / control.period()))
        .toArray();
  }

  /**
   * In units of the threshold's last bit. Scaling takes a sample's top bits off twice the sample.
   * From the middle up that is one too many.
   */
  private long level(long x) {
    return control.fullScale()
        ? 2 * x - (x >> (control.bits() - 1)) + (x >> (control.width() - 1))
        : x;
  }

  /** From eight bits, of which the top ones count. */
  private long mask() {
    long eight =
        switch (control.mask()) {
          case BAYER -> bayer(16, (int) (row % 16), (int) (column % 16));
          case STRIDES -> (FrameRate.COLUMN_STRIDE * column + FrameRate.ROW_STRIDE * row) % 256;
        };
    return eight >> (FrameRate.MOST_THRESHOLD_BITS - bits);
  }

  /** Each quarter of a matrix is four times the next smaller one, plus 0, 2, 3 or 1. */
  private static int bayer(int size, int row, int column) {
    int half = size / 2;
    return size == 1
        ? 0
        : 4 * bayer(half, row % half, column % half)
            + (row < half ? (column < half ? 0 : 2) : (column < half ? 3 : 1));
  }
}
