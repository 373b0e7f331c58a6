package org.dithergen.model;

import org.dithergen.Internal;
import org.dithergen.spec.Limits;
import org.dithergen.spec.RounderSpec;

/** The results that a rounder gives after a reset. */
public final class RounderModel {
  private final RounderSpec spec;
  private final Quantiser quantiser;
  private final SignalRounding signals;

  /** Models the rounder with internal generators. */
  public RounderModel(RounderSpec spec) {
    this(spec, RandomSupply.seeded(spec.seed(), spec.lfsrBits()));
  }

  /** Models the rounder with other random bits. */
  @Internal
  public RounderModel(RounderSpec spec, RandomSupply supply) {
    this.spec = spec;
    quantiser = new Quantiser(spec.decision(), spec.largest());
    signals = new SignalRounding(spec.plan(), quantiser, supply);
  }

  /**
   * Returns the next result of a rounder with one lane, for a sample that stands for x / 2^(W-k).
   */
  public long round(long x) {
    return roundBeat(x)[0];
  }

  /** Returns the next beat's results, given a sample for each lane. */
  public long[] roundBeat(long... samples) {
    Limits.count("samples in a beat", samples.length, spec.lanes());
    for (long sample : samples) {
      Limits.operand(sample, spec.width(), spec.signed());
    }
    long[] results = new long[samples.length];
    signals.round(samples, 0, samples.length, results);
    return results;
  }

  /** Returns the mean and variance of one result, which are the same at every place in a block. */
  public Moments theory(long x) {
    double kept = quantiser.mean(Limits.operand(x, spec.width(), spec.signed()));
    return Moments.of(kept, Theory.rounding(kept));
  }
}
