package org.dithergen.model;

import java.util.function.LongSupplier;
import org.dithergen.Internal;
import org.dithergen.random.Precision;
import org.dithergen.spec.Limits;

/** The frames that the spreading-permutation counter gives after a reset. */
public final class SpreaderModel {
  private final int length;
  private final Draws draws;
  private final LongSupplier phase;

  /** Models the spreader with an internal generator. */
  public SpreaderModel(int length, long seed) {
    this(length, RandomSupply.seeded(seed, Limits.USUAL_LFSR_BITS));
  }

  /** Models the spreader with other random bits. */
  @Internal
  public SpreaderModel(int length, RandomSupply supply) {
    this.length = Limits.length(length);
    this.draws = new Draws(supply, length);
    this.phase = draws.choice(0, length, Precision.choiceBits(length));
  }

  /** Returns the next frame, with this many ones, 0..N, evenly spaced from a random phase. */
  public boolean[] spread(int ones) {
    Limits.require("the count", ones, 0, length);
    draws.next();
    return Frames.spread(ones, phase.getAsLong(), length);
  }
}
