package org.dithergen.catalog.rounding;

import static java.util.Objects.requireNonNull;
import static org.dithergen.hdl.Signal.mux;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dithergen.blocks.common.LaneNames;
import org.dithergen.catalog.contract.Ghost;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;

/** The invariants of a block that rounds a beat a cycle, in a pipeline that stands still as one. */
public final class PipelineInvariants {
  /** These come from a product, which is slow to compare, and matter only for a fraction of 0. */
  private static final Pattern DITHER_FRAME =
      Pattern.compile("(round\\d*\\.)(whole|extra|trials|excess_held)");

  private final Ghost ghost;
  private final LaneNames lanes;

  /** Whether each stage has the picked beat; the last is the block's output. */
  private final List<Signal> holdsPicked;

  /**
   * States that each stage holds what the picked beat leads to, and so keeps the block's claim.
   *
   * @param flags the registers that say whether each stage before the output has a beat
   */
  public static PipelineInvariants state(Ghost ghost, Module block, List<String> flags) {
    return new PipelineInvariants(ghost, block, flags);
  }

  private PipelineInvariants(Ghost ghost, Module block, List<String> flags) {
    this.ghost = ghost;
    lanes = new LaneNames(ghost.operands().size());
    List<Signal> full =
        Stream.concat(flags.stream(), Stream.of("out_valid"))
            .map(flag -> ghost.inner(flag, 1))
            .toList();
    holdsPicked = ghost.places(full);
    Signal silence = ghost.silence();
    Signal age = silence.constant(0);
    for (int stage = 1; stage < full.size(); stage++) {
      age = mux(full.get(stage), silence.constant(stage), age);
    }
    ghost.m().assertThat(silence.le(age), "no silence is older than the oldest beat");
    List<Signal> samples = ghost.operands().stream().map(ghost::picked).toList();
    Map<String, Signal> byPort = new HashMap<>();
    lanes.each(lane -> byPort.put(lanes.of("x", lane), samples.get(lane)));
    PipelineImage.Image image = PipelineImage.of(ghost.m(), block, byPort);
    for (PipelineImage.Held held : image.registers()) {
      int last = Math.min(held.stays() ? flags.size() : held.stage(), flags.size() - 1);
      for (int stage = held.stage(); stage <= last; stage++) {
        Signal same = ghost.inner(held.path(), held.value().width()).eq(held.value());
        Matcher frame = DITHER_FRAME.matcher(held.path());
        assertAt(
            stage,
            frame.matches()
                ? same.or(requireNonNull(image.wires().get(frame.group(1) + "fraction")).any())
                : same,
            "stage " + stage + " holds what its samples lead to");
      }
    }
    assertOfResults(
        results -> ghost.claim().holds().apply(samples, results), "the results keep the claim");
  }

  /** The registers NAME1, NAME2, ... */
  public static List<String> chain(String name, int count) {
    return IntStream.rangeClosed(1, count).mapToObj(stage -> name + stage).toList();
  }

  /** States something for while a stage, counted from 1, has the picked beat. */
  void assertAt(int stage, Signal condition, String message) {
    ghost.m().assertThat(holdsPicked.get(stage - 1).not().or(condition), message);
  }

  /** States something of the picked beat's results, from where they are worked out. */
  void assertOfResults(Function<List<Signal>, Signal> condition, String message) {
    if (holdsPicked.size() > 1) {
      Shape shape = ghost.results().get(0).shape();
      List<Signal> rounded =
          lanes.each(
              lane -> {
                Signal bits = ghost.inner(lanes.of("round", lane) + ".rounded", shape.width());
                return shape.isSigned() ? bits.asSigned() : bits;
              });
      assertAt(holdsPicked.size() - 1, condition.apply(rounded), message + ", a stage early");
    }
    ghost.assertOfResults(condition, message);
  }
}
