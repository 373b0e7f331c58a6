package org.dithergen.signal;

/** The pattern of thresholds across a picture. */
public enum Mask {
  /** Bayer's ordered dither: the bits of the column XOR the row, and of the row, interleaved. */
  BAYER,
  /** The top bits of (193·column + 146·row) mod 256. */
  STRIDES
}
