package org.dithergen.signal;

import org.dithergen.spec.Limits;
import org.dithergen.spec.SpecException;

/**
 * Which samples meet in the sums of a filter or a convolution.
 *
 * @param size the taps of a filter, or the side of a kernel
 * @param line the pixels in a line of a picture; 0 for a filter
 * @param inputs the channels of a pixel
 * @param outputs the sums that a pixel leads to
 */
public record Stencil(int size, int line, int inputs, int outputs) {
  public static final int MOST_WEIGHTS = 1 << 16;
  private static final int MOST_TAPS = 1024;
  public static final int MOST_SIDE = 7;
  private static final int MOST_LINE = 8192;
  private static final int MOST_CHANNELS = 256;
  private static final int MOST_STORED = 1 << 20;

  public static Stencil ofTaps(int taps) {
    return new Stencil(Limits.require("taps", taps, 1, MOST_TAPS), 0, 1, 1);
  }

  public static Stencil ofKernel(int side, int line, int inputs, int outputs) {
    Stencil stencil =
        new Stencil(
            Limits.require("kernel", side, 1, MOST_SIDE),
            Limits.require("cols", line, Math.max(2, side), MOST_LINE),
            Limits.require("in-channels", inputs, 1, MOST_CHANNELS),
            Limits.require("out-channels", outputs, 1, MOST_CHANNELS));
    if (stencil.weights() > MOST_WEIGHTS) {
      throw new SpecException(
          "a convolution may have %s weights, and this has %s; give it fewer channels"
              .formatted(MOST_WEIGHTS, stencil.weights()));
    }
    if (stencil.span() > MOST_STORED) {
      throw new SpecException(
          "the line buffers may hold %s samples, and these need %s; lower --cols or --in-channels"
              .formatted(MOST_STORED, stencil.span()));
    }
    return stencil;
  }

  public boolean isOfPictures() {
    return line > 0;
  }

  /** Of one sum. */
  public int terms() {
    return isOfPictures() ? size * size * inputs : size;
  }

  public int weights() {
    return terms() * outputs;
  }

  /** How many samples come from the oldest of a sum to the newest. */
  public int span() {
    return ((size - 1) * line + size) * inputs;
  }
}
