package org.dithergen.signal;

import org.dithergen.spec.Limits;

/**
 * All that frame-rate control is made from. A pixel's threshold is the sum of its mask, its frame's
 * number with the bits reversed, and a draw that is made once.
 *
 * @param colours the samples of a pixel, which share its threshold
 * @param fullScale whether the greatest sample is to give the greatest result, and no other is
 */
public record FrameRate(
    int width, int bits, int colours, Mask mask, boolean fullScale, long seed, int lfsrBits) {
  /** The modulus of the strided mask is 2 to this power. */
  public static final int MOST_THRESHOLD_BITS = 8;

  public static final int COLUMN_STRIDE = 193;
  public static final int ROW_STRIDE = 146;

  private static final int MOST_BITS = 16;

  /** Refuses sizes that are out of range. */
  public FrameRate {
    Limits.require("width", width, 2, MOST_BITS);
    int mostDropped = MOST_THRESHOLD_BITS - (fullScale ? 1 : 0);
    Limits.require(
        "with width " + width + (fullScale ? " and --full-scale" : "") + ", bits",
        bits,
        Math.max(1, width - mostDropped),
        width - 1);
    Limits.require("lanes", colours, 1, 256);
  }

  /** Scaling brings the codes closer together, so it takes a bit more to keep them apart. */
  public int thresholdBits() {
    return width - bits + (fullScale ? 1 : 0);
  }

  /** The frames in which a pixel meets each threshold once. */
  public int period() {
    return 1 << thresholdBits();
  }
}
