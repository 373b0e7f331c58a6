package org.dithergen.catalog.rounding;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dithergen.blocks.numeric.Ports;
import org.dithergen.blocks.numeric.Relay;
import org.dithergen.blocks.numeric.ScaledStream;
import org.dithergen.catalog.contract.Ghost;
import org.dithergen.catalog.contract.GroupClaim;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;
import org.dithergen.rounding.Conversion;

/**
 * The invariants of a block that makes scale groups. They follow the picked beat through the RAM
 * and its lanes, and the largest sample of its group on the way to becoming its scale.
 */
public final class ScaleGroupInvariants {
  private final ScaleGroupProbes probes;
  private final Ghost ghost;
  private final ModuleBuilder m;
  private final Ghost.Groups groups;
  private final ScaleGroupIntake intake;
  private final int length;
  private final List<Signal> samples;
  private final Signal pickedBeat;

  /** The place in its group of the next beat to be read. */
  private final Signal reading;

  /** What the picked group's largest sample leads to: its scale's code, and the lanes' divisor. */
  private Signal scale;

  private Signal divisor;

  /** States them. */
  public static void state(Ghost ghost, Module block, Conversion conversion, GroupClaim claim) {
    new ScaleGroupInvariants(new ScaleGroupProbes(ghost, block, conversion), claim).state(claim);
  }

  private ScaleGroupInvariants(ScaleGroupProbes probes, GroupClaim claim) {
    this.probes = probes;
    ghost = probes.ghost();
    m = ghost.m();
    groups = ghost.groups();
    intake = new ScaleGroupIntake(probes, claim);
    length = probes.conversion().beats();
    samples = ghost.operands().stream().map(ghost::picked).toList();
    pickedBeat = ghost.picked(groups.beat());
    reading = probes.beat(probes.register("samples_read_address"));
    scale = probes.need(groups.pickedLargest());
    divisor = scale;
  }

  private void state(GroupClaim claim) {
    List<Signal> flags = probes.flags();
    int measuring = intake.measuring;
    Signal stored =
        probes.register("samples_write_address").subtract(probes.register("samples_read_address"));
    List<Signal> places = new ArrayList<>(List.of(intake.fillers.low(reading.width())));
    places.addAll(flags.subList(0, measuring));
    places.add(stored);
    places.addAll(flags.subList(measuring, flags.size()));
    List<Signal> holdsPicked = ghost.places(places);
    Signal behind = probes.wide(groups.behind());
    assertWhere(
        groups.following(),
        probes
            .beat(probes.wide(groups.beat()).subtract(behind).subtract(1))
            .eq(pickedBeat)
            .and(holdsPicked.get(0).not()),
        "the picked beat has its place in its group");
    assertWhere(
        groups.following(),
        claim
            .larger()
            .apply(groups.pickedLargest(), claim.largest(samples))
            .eq(groups.pickedLargest()),
        "no picked sample is larger than its group's largest");
    for (int stage = 0; stage < measuring; stage++) {
      assertWhere(
          holdsPicked.get(1 + stage),
          concat(intake.samples.get(stage)).eq(concat(samples)),
          "the picked beat is measured");
    }
    Signal inRam = holdsPicked.get(1 + measuring);
    Signal unstored = intake.fillers.add(probes.count(flags.subList(0, measuring)));
    assertStored(
        inRam,
        holdsPicked.get(2 + measuring),
        probes.written().subtract(behind.subtract(unstored)).subtract(1));
    Signal beingRead = assertScale(behind.subtract(probes.wide(pickedBeat.not())), stored);
    List<Signal> inLanes = holdsPicked.subList(2 + measuring, holdsPicked.size() - 1);
    assertHeld(inRam.and(beingRead).or(inLanes.get(0)));
    assertRounded(inLanes);
    assertRun(inRam.and(beingRead), inLanes, flags.subList(measuring, flags.size() - 1));
    List<Signal> operands = new ArrayList<>(samples);
    operands.add(groups.pickedLargest());
    assertWhere(
        groups.following().and(inRam.not()).and(behind.ge(unstored)),
        behind.ge(probes.wide(pickedBeat.not())),
        "a beat is read only once its group is whole");
    ghost.assertOfResults(
        results -> claim.scale().holds().apply(operands, results), "the scale keeps its claim");
    ghost.assertOfResults(
        results -> claim.elements().holds().apply(operands, results),
        "the elements keep their claim");
  }

  private void assertWhere(Signal where, Signal condition, String message) {
    m.assertThat(where.not().or(condition), message);
  }

  /**
   * Ghost registers keep the picked beat's word and address, which parts one hard proof in three.
   */
  private void assertStored(Signal inRam, Signal isRead, Signal address) {
    List<Signal> wanted = new ArrayList<>();
    List<Signal> written = new ArrayList<>();
    for (int lane = 0; lane < samples.size(); lane++) {
      wanted.add(0, probes.word(samples.get(lane)));
      written.add(
          0,
          ghost.inner(
              probes.measure(lane).name() + "." + ScaledStream.WORD, wanted.get(0).width()));
    }
    Signal stored = inRam.or(isRead);
    Signal word =
        m.register("ghost_word", concat(wanted).width()).nextWhen(stored.not(), concat(written));
    Signal next = probes.register("samples_write_address");
    Signal place = m.register("ghost_address", next.width()).nextWhen(stored.not(), next);
    Signal read = probes.register("samples_word");
    assertWhere(stored, word.eq(concat(wanted)), "the picked beat has its word");
    assertWhere(
        inRam,
        place.eq(address.low(place.width())).and(place.ne(next)),
        "the picked beat has its address");
    for (int index = 0; index < 1 << place.width(); index++) {
      assertWhere(
          inRam.and(place.eq(index)),
          ghost.inner("samples[" + index + "]", read.width()).low(word.width()).eq(word),
          "the RAM has the picked beat");
    }
    assertWhere(isRead, read.low(word.width()).eq(word), "the picked beat is read");
  }

  /**
   * Follows the last beat of the picked group, given how many beats have come after that one.
   * Returns whether that group is being read.
   */
  private Signal assertScale(Signal behindLast, Signal stored) {
    Signal following = groups.following();
    Signal wanted = groups.pickedLargest();
    Signal newer = intake.fillers;
    assertWhere(
        following.and(behindLast.lt(newer)),
        wanted.eq(groups.largest()),
        "an open group is the latest");
    for (int stage = 0; stage < intake.full.size(); stage++) {
      assertWhere(
          following.and(intake.full.get(stage)).and(behindLast.eq(newer)),
          intake.largest.get(stage).eq(wanted),
          "a group's last beat has its largest sample");
      newer = newer.add(probes.wide(intake.full.get(stage)));
    }
    newer = newer.add(probes.wide(intake.compared));
    Optional<PipelinedUnit> chooser =
        PipelinedUnit.find(ghost, probes.block(), ScaledStream.CHOOSER);
    Signal need = scale;
    List<Signal> whole = new ArrayList<>(List.of(probes.register("scale_complete")));
    assertWhere(
        following.and(whole.get(0)).and(behindLast.eq(newer)),
        intake.comparedLargest.eq(wanted),
        "a whole group has its largest sample");
    if (chooser.isPresent()) {
      PipelineImage image = chooser.get().image(port -> need);
      for (int stage = 1; stage <= chooser.get().latency(); stage++) {
        whole.add(probes.register("choosing" + stage));
        Signal after = newer.add(probes.count(whole.subList(0, stage)).multiplyWrapping(length));
        chooser
            .get()
            .assertStage(stage, following.and(whole.get(stage)).and(behindLast.eq(after)), image);
      }
      scale = image.output(Ports.SCALE);
      divisor = image.output(ScaledStream.DIVISOR);
    }
    Signal waiting = probes.count(whole).multiplyWrapping(length);
    assertSpacing(whole, stored, waiting);
    return reading.any().and(behindLast.eq(newer.add(waiting)));
  }

  /** Given the flags of the whole groups by their age, and how many beats those have. */
  private void assertSpacing(List<Signal> whole, Signal stored, Signal waiting) {
    Signal compared = probes.wide(intake.compared);
    Signal comparing = probes.count(intake.full.subList(intake.measuring, intake.full.size()));
    m.assertThat(
        probes
            .wide(stored)
            .eq(comparing.add(compared).add(waiting).add(probes.wide(reading.negate()))),
        "the RAM has the beats of the groups that wait");
    Signal ageOfRun = probes.wide(reading).add(whole.size() - 1L);
    assertWhere(reading.any(), compared.le(ageOfRun), "beats come no faster than they are read");
    for (int age = 0; age < whole.size(); age++) {
      Signal newer = probes.count(whole.subList(Math.max(0, age - length + 1), age));
      assertWhere(
          whole.get(age),
          newer.eq(0).and(compared.le(age)).and(reading.eq(0).or(ageOfRun.ge((long) age + length))),
          "whole groups follow each other at a distance");
    }
  }

  private void assertHeld(Signal where) {
    assertWhere(
        where,
        probes
            .register("group_scale")
            .eq(scale)
            .and(probes.optional("group_divisor").orElse(divisor).eq(divisor))
            .and(probes.register(ScaledStream.IS_NAN).eq(scale.all())),
        "a group is read with its own scale");
  }

  /** Given whether the picked beat is in each stage of the lanes, from that of the RAM's output. */
  private void assertRounded(List<Signal> holdsPicked) {
    for (int lane = 0; lane < samples.size(); lane++) {
      PipelinedUnit unit = probes.round(lane);
      PipelineImage image =
          unit.image(
              Map.of(
                  ScaledStream.WORD, probes.word(samples.get(lane)),
                  ScaledStream.DIVISOR, divisor,
                  ScaledStream.IS_NAN, scale.all()),
              (input, stage) ->
                  m.register("ghost_input", input.width()).nextWhen(holdsPicked.get(stage), input));
      for (int stage = 1; stage <= unit.latency(); stage++) {
        unit.assertStage(stage, holdsPicked.get(stage), image);
      }
    }
  }

  /** The picked group's run has no gap, and its scale is in each relay that the run is passing. */
  private void assertRun(Signal beingRead, List<Signal> holdsPicked, List<Signal> full) {
    Signal running = beingRead;
    Signal first = probes.wide(reading).subtract(1);
    for (int stage = 0; stage < full.size(); stage++) {
      running = running.or(holdsPicked.get(stage));
      first = mux(holdsPicked.get(stage), probes.wide(pickedBeat).add(stage), first);
    }
    Signal last = first.subtract(length - 1L);
    assertWhere(
        running.and(last.le(0)), reading.eq(probes.beat(first.add(1))), "a run is read to its end");
    assertWhere(
        running.and(last.le(0)), probes.register("group_scale").eq(scale), "a run keeps its scale");
    List<Integer> stops = Relay.stops(full.size() - 1, length);
    for (int stage = 0; stage < full.size(); stage++) {
      Optional<Signal> marked = probes.optional("s" + (intake.measuring + 1 + stage) + "_last");
      Signal ends = marked.orElse(m.constant(1, 1));
      if (stage == 0 && marked.isPresent()) {
        assertWhere(full.get(0), ends.eq(reading.eq(0)), "a run's last beat is marked");
      }
      Signal holds = full.get(stage).and(marked.isEmpty() ? ends : ends.eq(last.eq(stage)));
      if (stops.contains(stage)) {
        holds = holds.and(probes.register(Relay.register(stage)).eq(scale));
      }
      assertWhere(
          running.and(last.le(stage)).and(first.ge(stage)),
          holds,
          "a run has no gap, and has its scale");
      assertWhere(
          running.and(first.eq(stage - 1L)),
          full.get(stage).not().or(ends),
          "the run before it has ended");
    }
  }
}
