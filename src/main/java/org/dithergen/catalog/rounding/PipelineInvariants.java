package org.dithergen.catalog.rounding;

import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.dithergen.blocks.common.LaneNames;
import org.dithergen.blocks.numeric.RoundingLane;
import org.dithergen.blocks.numeric.RoundingStream;
import org.dithergen.catalog.contract.Ghost;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Signal;
import org.dithergen.number.Arithmetic;
import org.dithergen.number.Operand;

/** The invariants of a block that rounds a beat a cycle, in a pipeline that stands still as one. */
public final class PipelineInvariants {
  private final Ghost ghost;
  private final LaneNames lanes;

  /** The stages that have registers within the lanes. */
  private final int depth;

  /** Whether each stage from 1 on has the picked beat; the last is the block's output. */
  private final List<Signal> holdsPicked;

  /** What each lane makes of the picked beat. */
  private final List<Signal> predicted = new ArrayList<>();

  /** States that each stage holds what the picked beat leads to, and so keeps the block's claim. */
  public static PipelineInvariants state(Ghost ghost, Module block) {
    return new PipelineInvariants(ghost, block, lane -> Map.of(RoundingLane.SAMPLE, lane));
  }

  /** The same for lanes that take the operands of some arithmetic. */
  public static PipelineInvariants state(Ghost ghost, Module block, Arithmetic arithmetic) {
    int lanes = ghost.results().size();
    return new PipelineInvariants(
        ghost,
        block,
        lane ->
            arithmetic.operands().stream()
                .collect(
                    Collectors.toMap(
                        Operand::name, operand -> arithmetic.place(operand, lane, lanes))));
  }

  /** Given, for a lane, where each of its inputs is among a beat's operands. */
  private PipelineInvariants(Ghost ghost, Module block, IntFunction<Map<String, Integer>> places) {
    this.ghost = ghost;
    lanes = new LaneNames(ghost.results().size());
    List<Signal> full = block.stages().flags().stream().map(flag -> ghost.inner(flag, 1)).toList();
    holdsPicked = ghost.places(full);
    depth = full.size() - 1;
    Signal silence = ghost.silence();
    Signal age = silence.constant(0);
    for (int stage = 1; stage <= depth; stage++) {
      age = mux(full.get(stage), silence.constant(stage), age);
    }
    ghost.m().assertThat(silence.le(age), "no silence is older than the oldest beat");

    List<Signal> samples = ghost.operands().stream().map(ghost::picked).toList();
    for (int lane = 0; lane < lanes.count(); lane++) {
      PipelinedUnit unit =
          PipelinedUnit.find(ghost, block, lanes.of(RoundingStream.LANE, lane)).orElseThrow();
      Map<String, Signal> operands = new HashMap<>();
      places.apply(lane).forEach((port, place) -> operands.put(port, samples.get(place)));
      PipelineImage image = unit.image(operands, this::asPicked);
      for (int stage = 1; stage <= unit.latency(); stage++) {
        unit.assertStage(stage, holdsPicked.get(stage - 1), image);
      }
      predicted.add(typed(image.output(RoundingLane.RESULT)));
    }
    assertOfResults(
        results -> ghost.claim().holds().apply(samples, results), "the results keep the claim");
  }

  /** What an input of a stage was as the picked beat left that stage. */
  private Signal asPicked(Signal input, int stage) {
    return stage == 0
        ? ghost.picked(input)
        : ghost
            .m()
            .register("ghost_input", input.width())
            .nextWhen(holdsPicked.get(stage - 1), input);
  }

  private Signal typed(Signal bits) {
    return ghost.results().get(0).shape().isSigned() ? bits.asSigned() : bits;
  }

  /** States something for while a stage, counted from 1, has the picked beat. */
  private void assertAt(int stage, Signal condition, String message) {
    ghost.m().assertThat(holdsPicked.get(stage - 1).not().or(condition), message);
  }

  /** States something of the picked beat's results, from where they are worked out. */
  private void assertOfResults(Function<List<Signal>, Signal> condition, String message) {
    int width = ghost.results().get(0).width();
    if (depth > 0) {
      List<Signal> rounded =
          lanes.each(
              lane ->
                  typed(
                      ghost.inner(
                          lanes.of(RoundingStream.LANE, lane) + "." + RoundingLane.RESULT, width)));
      assertAt(depth, condition.apply(rounded), message + ", a stage early");
    }
    ghost.assertOfResults(condition, message);
  }

  /**
   * The same for what is settled as the beat is taken, in a block that draws its random bits then.
   */
  void assertFromTheStart(Function<List<Signal>, Signal> condition, String message) {
    Signal settled = condition.apply(predicted);
    for (int stage = 1; stage <= depth; stage++) {
      assertAt(stage, settled, message + ", from the start");
    }
    assertOfResults(condition, message);
  }
}
