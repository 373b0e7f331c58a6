package org.dithergen.model;

import org.dithergen.random.Generator;
import org.dithergen.rounding.Decision;
import org.dithergen.spec.RounderSpec;

/**
 * Rounds whole draw groups, as a store of a matrix engine does with each row or column that
 * arrives.
 */
final class DrawGroupRounding {
  private final Decision decision;
  private final RoundingKernel kernel;
  private final RandomSupply.Bits perGroup;
  private final RandomSupply.Bits perSample;
  private final RandomSupply.Bits perPlace;
  private final Nesting nesting;

  DrawGroupRounding(RounderSpec spec, RandomSupply supply, int stage) {
    decision = spec.decision();
    kernel = new RoundingKernel(decision, spec.largest());
    perGroup =
        Draws.open(
            supply, Generator.Rate.FRAME, stage, decision.offsetBits() + decision.shuffleBits());
    perSample = Draws.open(supply, Generator.Rate.PULSE, stage, decision.sampleBits());
    perPlace = Draws.flips(supply, stage, decision.flipBits());
    nesting = new Nesting(decision);
  }

  long[] round(long[] samples) {
    long[] results = new long[samples.length];
    if (decision.sampleBits() > 0) {
      perSample.fill(results, 0, results.length, decision.sampleBits());
    }
    nesting.draw(perPlace, 0, samples.length);
    DrawGroup group =
        new DrawGroup(
            perGroup.next(decision.offsetBits()), perGroup.next(decision.shuffleBits()), nesting);
    return kernel.round(samples, 0, samples.length, 0, group, results);
  }
}
