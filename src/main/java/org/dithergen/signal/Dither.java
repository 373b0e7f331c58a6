package org.dithergen.signal;

/** The noise that a shaper adds to a sample before it rounds. */
public enum Dither {
  /** The sum of two fresh numbers, each uniform within half a step of 0. */
  TPDF,
  /** A fresh uniform number, less the one that the channel's last sample drew. */
  HIGHPASS,
  NONE
}
