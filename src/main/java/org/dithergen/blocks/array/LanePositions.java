package org.dithergen.blocks.array;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import org.dithergen.blocks.common.ModuloCounter;
import org.dithergen.blocks.common.Submodule;
import org.dithergen.blocks.rounding.Carries;
import org.dithergen.blocks.rounding.DrawGroupPosition;
import org.dithergen.blocks.rounding.DrawGroupSteps;
import org.dithergen.blocks.rounding.NestedOrder;
import org.dithergen.blocks.rounding.ShuffledOrder;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;
import org.dithergen.rounding.Decision;
import org.dithergen.spec.MatmulSpec;
import org.dithergen.spec.Tiling;

/** The module that tells each multiplier of a matrix engine where in its sum an element stands. */
final class LanePositions {
  private final MatmulSpec spec;
  private final Tiling tiling;
  private final List<Lanes.Side> sides;
  private final Decision decision;
  private final Submodule part;
  private final ModuleBuilder m;
  private final Signal taken;
  private final Signal last;

  LanePositions(Submodule lanes, MatmulSpec spec, List<Lanes.Side> sides, Sequencer flags) {
    this.spec = spec;
    this.tiling = spec.tiling();
    this.sides = sides;
    this.decision = spec.right().decision();
    // With one term a step, strided counters come round by themselves as a sum ends.
    boolean restarts = tiling.along() > 1 || decision.position() != Decision.Position.STRIDED;
    String takenComment = "High where the lanes take the RAMs' words.";
    String lastComment = "Those words are a sum's last.";
    Signal outerTaken = lanes.input("words_taken", takenComment, flags.wordsTaken());
    Signal outerLast =
        lanes.input("words_last_step", lastComment, flags.wordsLast().low(restarts ? 1 : 0));
    lanes.m.section(
        "Each term's "
            + (decision.position() == Decision.Position.CARRIED ? "carry" : "index")
            + ", which decides how it rounds");
    part = new Submodule(lanes.m, "positions", description());
    m = part.m;
    taken = part.input("words_taken", takenComment, outerTaken);
    Signal ends = part.input("words_last_step", lastComment, outerLast);
    last = restarts ? ends : m.constant(1, 0);
  }

  /** Returns the positions lane by lane, and within a lane side by side. */
  List<Signal> place(
      List<Signal> left, List<Signal> right, Signal offsets, Signal shuffles, Signal flips) {
    List<Signal> positions =
        switch (decision.position()) {
          case NONE -> throw new IllegalStateException(decision.scheme() + " has no positions");
          case STRIDED -> sharedBySums(strided());
          case SHUFFLED -> sharedBySums(shuffled(shuffles));
          case NESTED -> sharedBySums(nested(flips));
          case CARRIED -> carried(left, right, offsets);
        };
    part.place();
    return positions;
  }

  private List<Signal> sharedBySums(List<Signal> ofTerms) {
    return Collections.nCopies(tiling.across(), ofTerms).stream().flatMap(List::stream).toList();
  }

  private Signal output(Lanes.Side side, String owner, int number, Signal position) {
    return part.output(
        side.name() + "_" + DrawGroupPosition.port(decision) + number,
        owner + " " + number + "'s " + side.name() + " " + DrawGroupPosition.format(decision),
        position);
  }

  private List<Signal> strided() {
    List<Signal> positions = new ArrayList<>();
    for (int term = 0; term < tiling.along(); term++) {
      m.section(tiling.along() > 1 ? "Term " + term : "");
      for (Lanes.Side side : sides) {
        ModuloCounter counter =
            DrawGroupPosition.strided(
                m, side.name() + term, side.decision(), term, tiling.along(), taken, last);
        positions.add(output(side, "Term", term, counter.value()));
      }
    }
    return positions;
  }

  private List<Signal> shuffled(Signal outerShuffles) {
    Signal shuffles =
        part.input("shuffles", "Uniform bits, read in a sum's first step.", outerShuffles);
    DrawGroupSteps steps = DrawGroupSteps.of(m, taken, last);
    return sideBySide(
        shuffles,
        (prefix, shuffle) ->
            ShuffledOrder.positions(m, prefix, decision, shuffle, tiling.along(), steps));
  }

  private List<Signal> nested(Signal outerFlips) {
    Signal flips = part.input("fresh_flips", "Uniform bits, fresh for each step.", outerFlips);
    DrawGroupSteps steps = DrawGroupSteps.of(m, taken, last);
    Signal place = NestedOrder.firstPlace(m, decision, tiling.along(), steps);
    return sideBySide(
        flips,
        (prefix, fresh) ->
            NestedOrder.positions(m, prefix, decision, place, fresh, tiling.along(), steps));
  }

  /**
   * Given what makes one side's positions from the start of its names and its share of the bits.
   */
  private List<Signal> sideBySide(Signal bits, BiFunction<String, Signal, List<Signal>> order) {
    Signal[] positions = new Signal[tiling.along() * sides.size()];
    for (int number = 0; number < sides.size(); number++) {
      Lanes.Side side = sides.get(number);
      m.section("The " + side.name() + " side");
      List<Signal> terms =
          order.apply(side.name() + "_", Lanes.field(bits, number, bits.width() / sides.size()));
      for (int term = 0; term < terms.size(); term++) {
        positions[term * sides.size() + number] = output(side, "Term", term, terms.get(term));
      }
    }
    return List.of(positions);
  }

  private List<Signal> carried(
      List<Signal> outerLeft, List<Signal> outerRight, Signal outerOffsets) {
    List<Signal> left = fractions("left", "term", sides.size() == 2 ? outerLeft : List.of());
    List<Signal> right = fractions("right", "multiplier", outerRight);
    Signal offsets =
        part.input("offsets", "Uniform bits, from which the carries start.", outerOffsets);
    DrawGroupSteps steps = DrawGroupSteps.of(m, taken, last);
    Signal[] positions = new Signal[spec.lanes() * sides.size()];
    for (int sum = 0; sum < tiling.across(); sum++) {
      m.section("Sum " + sum + " of each group");
      int firstLane = sum * tiling.along();
      for (int number = 0; number < sides.size(); number++) {
        Lanes.Side side = sides.get(number);
        List<Signal> carries =
            Carries.into(
                m,
                "sum" + sum + "_" + side.name() + "_",
                decision,
                number + 1 < sides.size()
                    ? left
                    : right.subList(firstLane, firstLane + tiling.along()),
                Lanes.field(offsets, sum * sides.size() + number, decision.offsetBits()),
                steps);
        for (int term = 0; term < carries.size(); term++) {
          positions[(firstLane + term) * sides.size() + number] =
              output(side, "Multiplier", firstLane + term, carries.get(term));
        }
      }
    }
    return List.of(positions);
  }

  private List<Signal> fractions(String side, String owner, List<Signal> words) {
    return part.inputs(
        side + "_fraction",
        "For " + owner + " %s. Unsigned, all bits behind the point.",
        words.stream().map(word -> word.low(decision.fractionBits())).toList());
  }

  private String description() {
    return switch (decision.position()) {
      case NONE, STRIDED -> describeStrides();
      case SHUFFLED, NESTED ->
          "The elements of a sum get the indices of a random permutation. Each side has its own, which the sums of a group share.";
      case CARRIED ->
          "Adds up the fractions of each sum's elements, modulo 1, from a random start. An element rounds up where that carries.";
    };
  }

  private String describeStrides() {
    String indices =
        sides.stream()
            .map(
                side ->
                    "%s*j mod %s on the %s"
                        .formatted(side.decision().stride(), spec.inner(), side.name()))
            .collect(joining(", and "));
    return "The j-th element of a sum has the index "
        + indices
        + "."
        + (tiling.along() == 1
            ? ""
            : " Term t of a step has j = t, t + %1$s, ..., so its counter moves by %1$s such strides at once."
                .formatted(tiling.along()));
  }
}
