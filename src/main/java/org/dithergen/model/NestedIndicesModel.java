package org.dithergen.model;

import org.dithergen.Internal;
import org.dithergen.rounding.RoundingPlan;

/** The indices of one signal in the nested order, after a reset. */
@Internal
public final class NestedIndicesModel {
  private final DrawSchedule schedule;

  /** For a plan whose offsets are indices. */
  public NestedIndicesModel(RoundingPlan plan, RandomSupply supply) {
    schedule = new DrawSchedule(plan, supply);
  }

  /** Returns the next index. */
  public long next() {
    long[] index = new long[1];
    schedule.deal(
        0,
        1,
        index,
        (from, to, place, group) -> index[0] = group.nesting.index(place) ^ group.word);
    return index[0];
  }
}
