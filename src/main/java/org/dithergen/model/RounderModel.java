package org.dithergen.model;

import org.dithergen.Internal;
import org.dithergen.spec.Decision;
import org.dithergen.spec.Generator;
import org.dithergen.spec.Limits;
import org.dithergen.spec.RounderSpec;

/** The results that a rounder gives after a reset. */
public final class RounderModel {
  private final RounderSpec spec;
  private final Quantiser quantiser;
  private final int offsetBits;
  private final int shuffleBits;
  private final int sampleBits;
  private final RandomSupply.Bits perBlock;
  private final RandomSupply.Bits perSample;
  private int place;
  private final boolean keepsFactors;
  private final Quantiser.Block block = new Quantiser.Block(0, 0);

  /** Models the rounder with internal generators. */
  public RounderModel(RounderSpec spec) {
    this(spec, RandomSupply.seeded(spec.seed(), spec.lfsrBits()));
  }

  /** Models the rounder with other random bits. */
  @Internal
  public RounderModel(RounderSpec spec, RandomSupply supply) {
    this.spec = spec;
    quantiser = new Quantiser(spec);
    Decision decision = spec.decision();
    offsetBits = decision.offsetBits();
    shuffleBits = spec.shuffleBits();
    keepsFactors = spec.keepsFactors();
    block.shuffle = keepsFactors ? Math.max(1, spec.seed() & (spec.length() - 1)) : 0;
    sampleBits = decision.sampleBits();
    perBlock = Draws.open(supply, Generator.Rate.FRAME, 0, offsetBits + shuffleBits);
    perSample = Draws.open(supply, Generator.Rate.PULSE, 0, sampleBits);
  }

  /** Returns the next result, for a sample that stands for x / 2^(W-k). */
  public long round(long x) {
    Limits.operand(x, spec.width(), spec.signed());
    if (place == 0) {
      block.word = perBlock.next(offsetBits);
      long drawn = perBlock.next(shuffleBits);
      block.shuffle = drawn == 0 && keepsFactors ? block.shuffle : drawn;
    }
    long[] result = {perSample.next(sampleBits)};
    quantiser.round(new long[] {x}, place, block, result);
    place = place + 1 == spec.length() ? 0 : place + 1;
    return result[0];
  }

  /** Returns the mean and variance of one result, which are the same at every place in a block. */
  public Moments theory(long x) {
    double kept = quantiser.mean(Limits.operand(x, spec.width(), spec.signed()));
    return Moments.of(kept, Theory.rounding(kept));
  }
}
