package org.dithergen.spec;

/** How a Microscaling block's scale follows from its largest magnitude. */
public enum ScaleRule {
  /** The OCP specification's: that magnitude lands in the top binade, and may be clipped there. */
  OCP,
  /** The least power of two at which no element is clipped. */
  NO_CLIP
}
