package org.dithergen.model;

import java.math.BigInteger;
import org.dithergen.Internal;
import org.dithergen.number.Exact;
import org.dithergen.spec.Limits;
import org.dithergen.spec.RounderSpec;

/** The results that a rounder gives after a reset. */
public final class RounderModel {
  private final RounderSpec spec;
  private final ConversionModel model;

  /** Models the rounder with internal generators. */
  public RounderModel(RounderSpec spec) {
    this.spec = spec;
    model = new ConversionModel(spec.conversion());
  }

  /**
   * Returns the next result of a rounder with one lane, for a sample that stands for x / 2^(W-k).
   */
  public long round(long x) {
    return roundBeat(x)[0];
  }

  /** Returns the next beat's results, given a sample for each lane. */
  public long[] roundBeat(long... samples) {
    return model.convert(samples).codes();
  }

  /**
   * Returns the mean and variance of one result, which are the same at every place in a draw group.
   */
  public Moments theory(long x) {
    Moments over = overFloor(x);
    return new Moments((double) (x >> spec.fractionBits()) + over.mean(), over.variance());
  }

  /** The same of what the result has over the sample's floor, which a double holds at any width. */
  @Internal
  public Moments overFloor(long x) {
    Exact value =
        Exact.of(BigInteger.valueOf(Limits.operand(x, spec.width(), spec.signed())))
            .scaled(-spec.fractionBits());
    double up =
        value.floor().longValueExact() == spec.largest()
            ? 0
            : model.chanceOfUp(value.floor(), value.fraction());
    return Moments.of(up, Theory.rounding(up));
  }
}
