package org.dithergen.spec;

/** Where a block's random bits come from. */
public enum Entropy {
  /** Internal linear-feedback shift registers, which start from the seed at every reset. */
  LFSR,
  /** An input {@code entropy}, which must carry fresh uniform bits in every cycle. */
  PORT
}
