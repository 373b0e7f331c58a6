package org.dithergen.model;

import java.util.function.Supplier;
import org.dithergen.Internal;
import org.dithergen.spec.StreamSpec;

/** The frames that the MUX averager and its select generator give after a reset. */
public final class MuxAveragerModel {
  private final int length;
  private final Draws draws;
  private final Supplier<boolean[]> select;

  /** Models the averager with an internal generator. The spec's width plays no part. */
  public MuxAveragerModel(StreamSpec spec) {
    this(spec, RandomSupply.seeded(spec.seed(), spec.lfsrBits()));
  }

  /** Models the averager with other random bits. */
  @Internal
  public MuxAveragerModel(StreamSpec spec, RandomSupply supply) {
    length = spec.length();
    draws = new Draws(supply, length);
    select = Encodings.select(spec.withoutSobol("the MUX averager").scheme(), draws);
  }

  /** Returns the next frame, each of whose pulses is x's or y's. */
  public boolean[] average(boolean[] x, boolean[] y) {
    Pulses.requireLength(x, length);
    Pulses.requireLength(y, length);
    draws.next();
    boolean[] takesX = select.get();
    return Frames.of(length, slot -> takesX[slot] ? x[slot] : y[slot]);
  }
}
