package org.dithergen.model;

import org.dithergen.Internal;
import org.dithergen.spec.Generator;
import org.dithergen.spec.Limits;
import org.dithergen.spec.RounderSpec;

/** The results that a rounder gives after a reset. */
public final class RounderModel {
  private final RounderSpec spec;
  private final Quantiser quantiser;
  private final int offsetBits;
  private final int sampleBits;
  private final RandomSupply.Bits perBlock;
  private final RandomSupply.Bits perSample;
  private int place;
  private long blockWord;

  /** Models the rounder with internal generators. */
  public RounderModel(RounderSpec spec) {
    this(spec, RandomSupply.seeded(spec.seed(), spec.lfsrBits()));
  }

  /** Models the rounder with other random bits. */
  @Internal
  public RounderModel(RounderSpec spec, RandomSupply supply) {
    this(spec, supply, 0);
  }

  RounderModel(RounderSpec spec, RandomSupply supply, int stage) {
    this.spec = spec;
    quantiser = new Quantiser(spec);
    offsetBits = spec.offsetBits();
    sampleBits = spec.sampleBits();
    perBlock = Draws.open(supply, Generator.Rate.FRAME, stage, offsetBits);
    perSample = Draws.open(supply, Generator.Rate.PULSE, stage, sampleBits);
  }

  /** Returns the next result, for a sample that stands for x / 2^(W-k). */
  public long round(long x) {
    Limits.operand(x, spec.width(), spec.signed());
    if (place == 0) {
      blockWord = perBlock.next(offsetBits);
    }
    long[] result = {perSample.next(sampleBits)};
    quantiser.round(new long[] {x}, place, blockWord, result);
    place = place + 1 == spec.length() ? 0 : place + 1;
    return result[0];
  }

  /** As N calls of {@link #round} from the start of a block. */
  long[] roundBlock(long[] samples) {
    long[] results = new long[samples.length];
    if (sampleBits > 0) {
      perSample.fill(results, sampleBits);
    }
    return quantiser.round(samples, 0, perBlock.next(offsetBits), results);
  }

  /** Returns the mean and variance of one result, which are the same at every place in a block. */
  public Moments theory(long x) {
    double value =
        Math.scalb((double) Limits.operand(x, spec.width(), spec.signed()), -spec.fractionBits());
    double largest = Math.scalb(spec.signed() ? 0.5 : 1.0, spec.bits()) - 1;
    double kept =
        Math.min(
            largest,
            switch (spec.scheme()) {
              case NEAREST -> Math.floor(value + 0.5);
              case STOCHASTIC, DITHER, SYSTEMATIC -> value;
            });
    return Moments.of(kept, Theory.rounding(kept));
  }
}
