package org.dithergen.spec;

/** How a scale group's scale follows from its largest magnitude. */
public enum ScaleRule {
  /** The OCP specification's: that magnitude lands in the top binade, and may be clipped there. */
  OCP,
  /** The least scale at which no element is clipped. */
  NO_CLIP,
  /** NVFP4's: the scale nearest to the one that makes that magnitude the largest element. */
  NEAREST
}
