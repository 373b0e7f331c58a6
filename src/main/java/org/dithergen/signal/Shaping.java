package org.dithergen.signal;

import org.dithergen.spec.Entropy;
import org.dithergen.spec.Limits;

/**
 * All that a shaper is made from. A sample and the weighted remainders of its channel's last
 * samples make the wanted value. That is dithered and rounded, and its own <i>remainder</i> is the
 * wanted value less the rounded one, before any saturation.
 *
 * @param mutes whether a channel gives 0 once it has had {@link #SILENCE} zeros in a row
 * @param flagged whether an output says that a result has saturated
 */
public record Shaping(
    int width,
    int bits,
    Dither dither,
    Taps taps,
    int channels,
    boolean mutes,
    boolean flagged,
    long seed,
    Entropy entropy,
    int lfsrBits) {
  /** The zeros in a row that count as silence. */
  public static final int SILENCE = 64;

  private static final int MOST_CHANNELS = 1 << 16;

  /** A longer filter shares one multiplier. */
  private static final int MOST_PARALLEL_TAPS = 4;

  /** Where a weighted sum must be rounded, this many bits keep that 53 dB below the dither. */
  private static final int LEAST_ROUNDED_BITS = 8;

  /** Refuses sizes that are out of range. With no bits to drop, nothing is added or fed back. */
  public Shaping {
    Limits.require("with width " + width + ", bits", bits, 1, Limits.width(width));
    Limits.require("channels", channels, 1, MOST_CHANNELS);
    if (bits == width) {
      dither = Dither.NONE;
      taps = Taps.ofOrder(0);
      mutes = false;
    }
  }

  /** F, the bits of a sample that lie behind the point. */
  public int fractionBits() {
    return width - bits;
  }

  /** P, those of the dither and the remainders. */
  public int workingBits() {
    return taps.fractionBits() == 0 ? fractionBits() : Math.max(fractionBits(), LEAST_ROUNDED_BITS);
  }

  /** The uniform numbers of P bits that a sample draws, and then one bit that centres their sum. */
  public int randomBits() {
    return switch (dither) {
      case TPDF -> 2 * workingBits() + 1;
      case HIGHPASS -> workingBits() + 1;
      case NONE -> 0;
    };
  }

  public boolean sharesMultiplier() {
    return taps.count() > MOST_PARALLEL_TAPS;
  }

  /** What no remainder exceeds in size, in units of 2^-P. */
  public long mostRemainder() {
    return (dither == Dither.NONE ? 1 : 3) * (1L << workingBits()) / 2;
  }

  /** The same for the rounded sum of the weighted ones. */
  public long mostFeedback() {
    return (mostRemainder() * taps.size(taps.count()) + taps.half()) >> taps.fractionBits();
  }

  /** The same for a result less its sample. */
  public long mostError() {
    return mostRemainder() + mostFeedback();
  }
}
