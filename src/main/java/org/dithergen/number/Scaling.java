package org.dithergen.number;

import org.dithergen.spec.ScaleRule;
import org.dithergen.spec.SpecException;

/**
 * How samples share a scale. Each element stands for its own number times its group's scale.
 *
 * @param size the samples in a row that make a scale group; a power of two
 * @param rule how the scale follows from the group's largest magnitude
 */
public record Scaling(int size, ScaleFormat format, ScaleRule rule) {
  /** Refuses the rule of another standard. */
  public Scaling {
    if (rule != ScaleRule.NO_CLIP && rule != format.standardRule()) {
      throw new SpecException(
          format == ScaleFormat.E8M0
              ? "the scale rule nearest is for nvfp4; for MX, choose ocp or no-clip"
              : "the scale rule ocp is for MX; for nvfp4, choose nearest or no-clip");
    }
  }
}
