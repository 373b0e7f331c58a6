package org.dithergen.catalog.rounding;

import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.List;
import org.dithergen.catalog.contract.Ghost;
import org.dithergen.catalog.contract.GroupClaim;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;

/**
 * The invariants of the stages in which a block finds a scale group's greatest need. They are about
 * every beat, since each counts toward the picked one's scale. Ghost registers go along with the
 * beats, and carry their samples and the largest sample of their group so far.
 */
final class ScaleGroupIntake {
  /** The zeros that have yet to fill up a packet. */
  final Signal fillers;

  /** Whether each stage that measures has a beat; then the same for each level that compares. */
  final List<Signal> full = new ArrayList<>();

  /** How many of those measure. A beat is stored as it leaves the last. */
  final int measuring;

  /** The samples in each of those stages, and the largest of their group up to them. */
  final List<List<Signal>> samples = new ArrayList<>();

  final List<Signal> largest = new ArrayList<>();

  /**
   * The largest sample of the group that was last compared, and how many beats the next has had.
   */
  final Signal comparedLargest;

  final Signal compared;

  private final ScaleGroupProbes probes;
  private final ModuleBuilder m;
  private final GroupClaim claim;

  ScaleGroupIntake(ScaleGroupProbes probes, GroupClaim claim) {
    this.probes = probes;
    this.claim = claim;
    Ghost ghost = probes.ghost();
    m = ghost.m();
    measuring = probes.measure(0).latency();
    probes.flags().subList(0, measuring).forEach(full::add);
    for (int level = 1; level <= Precision.indexBits(probes.lanes().count()); level++) {
      full.add(probes.register("comparing" + level));
    }
    Signal filling = probes.optional("filling").orElse(m.constant(1, 0));
    Signal entering = probes.beat(probes.written().add(probes.count(full.subList(0, measuring))));
    fillers = mux(filling, probes.wide(entering.not()).add(1), 0);
    probes
        .optional("entering_beat")
        .ifPresent(
            beat ->
                m.assertThat(
                    beat.eq(entering).and(filling.not().or(beat.any())),
                    "fillers end with their group"));
    Ghost.Groups groups = ghost.groups();
    m.assertThat(
        groups.beat().eq(mux(filling, 0, entering)),
        "the block and the bench agree on where a group starts");
    List<Signal> beat = ghost.operands().stream().map(sample -> mux(filling, 0, sample)).toList();
    Signal soFar = mux(filling, groups.largest(), groups.largestWithOffer());
    for (int stage = 0; stage < full.size(); stage++) {
      beat = beat.stream().map(this::delayed).toList();
      soFar = delayed(soFar);
      samples.add(beat);
      largest.add(soFar);
    }
    comparedLargest =
        m.register("ghost_compared", soFar.shape()).nextWhen(ghost.inner("compares", 1), soFar);
    compared =
        probes.beat(probes.written().subtract(probes.count(full.subList(measuring, full.size()))));
    assertChain(entering);
    for (int stage = 0; stage < measuring; stage++) {
      assertMeasured(stage);
    }
  }

  private Signal delayed(Signal value) {
    return m.register("ghost_beat", value.shape()).nextWhen(probes.enable(), value);
  }

  /** From the oldest beat on, each one's largest sample follows from the one before it. */
  private void assertChain(Signal entering) {
    Signal complete = probes.register("scale_complete");
    m.assertThat(
        probes.register("scale_first").eq(compared.eq(0)).and(complete.not().or(compared.eq(0))),
        "the comparing starts anew with each group");
    m.assertThat(
        compared
            .any()
            .or(complete)
            .not()
            .or(probes.register("greatest_inverted").not().eq(probes.need(comparedLargest))),
        "the greatest need is that of the largest sample");
    Signal before = comparedLargest;
    Signal beat = probes.wide(compared);
    for (int stage = full.size() - 1; stage >= 0; stage--) {
      Signal place = probes.beat(beat);
      Signal holds =
          largest.get(stage).eq(claim.largestWith(before, place.eq(0), samples.get(stage)));
      if (stage >= measuring) {
        holds = holds.and(levelHolds(stage, place));
      }
      m.assertThat(
          full.get(stage).not().or(holds),
          "beat " + stage + " has its group's largest sample so far");
      before = mux(full.get(stage), largest.get(stage), before);
      beat = beat.add(probes.wide(full.get(stage)));
    }
    m.assertThat(
        entering.eq(0).or(probes.ghost().groups().largest().eq(before)),
        "the bench has the latest group's largest sample");
  }

  private Signal levelHolds(int stage, Signal place) {
    int level = stage - measuring + 1;
    Signal holds = probes.register("comparing_last" + level).eq(place.all());
    for (int first = 0, span = 1 << level; first < probes.lanes().count(); first += span) {
      Signal winner = claim.largest(samples.get(stage).subList(first, first + span));
      holds =
          holds.and(
              probes
                  .register("greatest_" + first + "_to_" + (first + span - 1))
                  .eq(probes.need(winner)));
    }
    return holds;
  }

  private void assertMeasured(int stage) {
    for (int lane = 0; lane < probes.lanes().count(); lane++) {
      PipelinedUnit unit = probes.measure(lane);
      Signal sample = samples.get(stage).get(lane);
      unit.assertStage(stage + 1, full.get(stage), unit.image(port -> sample));
    }
  }
}
