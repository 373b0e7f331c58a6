package org.dithergen.model;

import org.dithergen.random.Generator;
import org.dithergen.rounding.Decision;
import org.dithergen.spec.RounderSpec;

/** Rounds whole blocks, as a store of a matrix engine does with each row or column that arrives. */
final class DrawGroupRounding {
  private final Decision decision;
  private final RoundingKernel kernel;
  private final RandomSupply.Bits perBlock;
  private final RandomSupply.Bits perSample;

  DrawGroupRounding(RounderSpec spec, RandomSupply supply, int stage) {
    decision = spec.decision();
    kernel = new RoundingKernel(decision, spec.largest());
    perBlock =
        Draws.open(
            supply, Generator.Rate.FRAME, stage, decision.offsetBits() + decision.shuffleBits());
    perSample = Draws.open(supply, Generator.Rate.PULSE, stage, decision.sampleBits());
  }

  long[] round(long[] samples) {
    long[] results = new long[samples.length];
    if (decision.sampleBits() > 0) {
      perSample.fill(results, 0, results.length, decision.sampleBits());
    }
    DrawGroup block =
        new DrawGroup(perBlock.next(decision.offsetBits()), perBlock.next(decision.shuffleBits()));
    return kernel.round(samples, 0, samples.length, 0, block, results);
  }
}
