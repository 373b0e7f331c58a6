package org.dithergen.prove;

import static org.dithergen.hdl.Signal.mux;

import java.util.List;
import org.dithergen.catalog.contract.Ghost;
import org.dithergen.catalog.contract.GroupClaim;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;

/** The part of a proof's harness that follows a beat of a scale group, and that group's samples. */
final class GroupTracker {
  final ResultTracker beats;
  final Ghost.Groups groups;

  /** Whether all of the picked beat's group has been taken. */
  final Signal pickedIsWhole;

  /**
   * Adds it.
   *
   * @param closes high with a beat after which zeros fill the group
   * @param underWay the most beats that the block holds
   */
  GroupTracker(
      ModuleBuilder m,
      GroupClaim claim,
      int length,
      Signal starts,
      List<Signal> samples,
      Signal closes,
      Signal ends,
      int underWay,
      List<Signal> foreseen) {
    Register beat = m.register("beat", Precision.indexBits(length)).resetTo(0);
    beat.nextWhen(starts, mux(closes, 0, beat.add(Math.min(1, length - 1))));
    beats = new ResultTracker(m, starts, mux(closes, beat.not(), 0), ends, underWay, foreseen);
    Register largest = m.register("largest", samples.get(0).shape());
    Signal withOffer = claim.largestWith(largest, beat.eq(0), samples);
    largest.nextWhen(starts, withOffer);
    Signal behind = beats.behind();
    pickedIsWhole = behind.ge(beats.picked(beat).not().extend(behind.width()));
    Signal pickedLargest =
        m.register("picked_largest", largest.shape())
            .nextWhen(
                beats.picks.or(starts.and(beats.watching).and(pickedIsWhole.not())), withOffer);
    groups = new Ghost.Groups(beat, largest, withOffer, beats.watching, behind, pickedLargest);
  }
}
