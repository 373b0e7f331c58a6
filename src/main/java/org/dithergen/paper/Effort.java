package org.dithergen.paper;

import org.dithergen.spec.Limits;

/**
 * How large the paper's experiments are made.
 *
 * @param longest the largest N
 * @param matrices the pairs of matrices for each point
 * @param images how many test images are used
 * @param trials of a network, for each point
 */
public record Effort(
    int pairs, int pairTrials, int longest, int matrices, int images, int trials, int epochs) {
  public static final Effort QUICK = new Effort(300, 100, 256, 5, 1000, 4, 2);
  public static final Effort FULL = new Effort(1000, 1000, 1024, 100, Integer.MAX_VALUE, 20, 10);

  public Effort withTrials(int count) {
    return new Effort(
        pairs,
        pairTrials,
        longest,
        matrices,
        images,
        Limits.require("--trials", count, 2, 100_000),
        epochs);
  }
}
