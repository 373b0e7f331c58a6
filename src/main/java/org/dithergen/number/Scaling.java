package org.dithergen.number;

import org.dithergen.spec.ScaleRule;

/**
 * How samples share a scale. Each element stands for its own number times its group's scale.
 *
 * @param size the samples in a row that make a scale group; a power of two
 * @param rule how the scale follows from the group's largest magnitude
 */
public record Scaling(int size, ScaleFormat format, ScaleRule rule) {}
