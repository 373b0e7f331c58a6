package org.dithergen.blocks.array;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.dithergen.blocks.common.Delays;
import org.dithergen.blocks.common.Submodule;
import org.dithergen.blocks.common.Wording;
import org.dithergen.blocks.numeric.RoundingLane;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.blocks.rounding.DrawGroupPosition;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Generator;
import org.dithergen.rounding.Decision;
import org.dithergen.spec.MatmulSpec;
import org.dithergen.spec.Tiling;

/** A matrix engine's multipliers and accumulators, with all that they share. */
public final class Lanes {
  private final MatmulSpec spec;
  private final Tiling tiling;

  /** Of the right side; the left one differs only in its stride. */
  private final Decision decision;

  private final Submodule part;
  private final ModuleBuilder m;
  private final Signal enable;

  /** The sides that are rounded for each product, in the order in which they draw. */
  private final List<Side> sides;

  /** The left or the right operands. */
  record Side(String name, Decision decision) {}

  private Lanes(ModuleBuilder parent, MatmulSpec spec, Signal outerEnable) {
    this.spec = spec;
    this.tiling = spec.tiling();
    this.decision = spec.right().decision();
    this.sides = sides(spec);
    this.part =
        new Submodule(
            parent,
            "lanes",
            "Works on %s at a time, with %s for each."
                .formatted(
                    Wording.count(tiling.across(), "sum"),
                    Wording.count(tiling.along(), "multiplier")));
    this.m = part.m;
    this.enable = part.input("enable", "Moves the pipeline on.", outerEnable);
  }

  private static List<Side> sides(MatmulSpec spec) {
    Side right = new Side("right", spec.right().decision());
    return switch (spec.variant()) {
      case PER_PRODUCT -> List.of(new Side("left", spec.left().decision()), right);
      case LEFT_ONCE -> List.of(right);
      case SEPARATE -> List.of();
    };
  }

  /** The stages of rounding between the RAMs and the multipliers. */
  public static int roundingDepth(MatmulSpec spec) {
    return sides(spec).isEmpty() ? 0 : RoundingLane.of(spec.right().conversion()).latency();
  }

  /** Whether the lanes round in draw groups, each of which is a sum. */
  static boolean roundsPerSum(MatmulSpec spec) {
    return !sides(spec).isEmpty() && DrawGroupPosition.width(spec.right().decision()) > 0;
  }

  /** Places the lanes, and returns their sums. */
  public static List<Signal> place(
      ModuleBuilder parent,
      MatmulSpec spec,
      Randomness random,
      List<Signal> left,
      List<Signal> right,
      Sequencer flags,
      Signal enable) {
    Lanes lanes = new Lanes(parent, spec, enable);
    int sides = lanes.sides.size();
    // Each sum has its own offsets, and each product its own words.
    Signal offsets = parent.constant(0, 0);

    Signal words = offsets;
    if (roundsPerSum(spec)) {
      Signal sumEnds = parent.wire("sum_ends", flags.wordsTaken().and(flags.wordsLast()));
      int bits = lanes.tiling.across() * lanes.decision.offsetBits() + lanes.decision.shuffleBits();
      offsets =
          random.stream("group", Generator.Rate.FRAME, 0, sumEnds, 0, 1)
              .take("offsets", sides * bits);
    }
    if (roundingDepth(spec) > 0) {
      words =
          random.stream("step", Generator.Rate.PULSE, 0, flags.wordsTaken(), 0, 1)
              .take("random", sides * spec.lanes() * lanes.decision.sampleBits());
    }
    Signal flips =
        random.stream("place", Generator.Rate.PULSE, Decision.FLIP_STREAM, flags.wordsTaken(), 0, 1)
            .take("fresh_flips", sides * lanes.decision.flipBitsOfStep(lanes.tiling.along()));
    List<Signal> sums =
        lanes.accumulate(lanes.multiply(left, right, flags, offsets, words, flips), flags);
    lanes.part.place();
    return sums;
  }

  private List<Signal> multiply(
      List<Signal> outerLeft,
      List<Signal> outerRight,
      Sequencer flags,
      Signal outerOffsets,
      Signal outerWords,
      Signal outerFlips) {
    List<Signal> left =
        part.inputs(
            "left_word",
            "For term %s. " + Lane.wordFormat(spec.left(), spec.variant().roundsLeftOnce()),
            outerLeft);
    List<Signal> right =
        part.inputs(
            "right_word",
            "For multiplier %s. " + Lane.wordFormat(spec.right(), spec.variant().roundsRightOnce()),
            outerRight);
    int shuffleBits = sides.size() * decision.shuffleBits();
    String above = shuffleBits == 0 ? "" : "\nThe top " + shuffleBits + " pick its permutations.";
    Signal offsets =
        part.input("offsets", "Uniform bits, fresh for each group of sums." + above, outerOffsets);
    Signal words = part.input("random", "Uniform bits, fresh for each step.", outerWords);
    Signal flips = part.input("fresh_flips", "Uniform bits, fresh for each step.", outerFlips);
    Signal lastStep =
        part.input("factors_last_step", "The factors are a sum's last.", flags.factorsLastStep());
    Signal lastGroup =
        part.input(
            "factors_last_group",
            "The factors belong to a row's last sums.",
            flags.factorsLastGroup());
    List<Signal> positions =
        roundsPerSum(spec)
            ? new LanePositions(part, spec, sides, flags)
                .place(left, right, offsets, offsets.high(shuffleBits), flips)
            : Collections.nCopies(spec.lanes() * sides.size(), m.constant(0, 0));
    if (spec.variant().roundsLeftOnce()) {
      m.section("Hold the left elements while the right ones are rounded");
      List<Signal> early = left;
      left =
          IntStream.range(0, early.size())
              .mapToObj(
                  term ->
                      Delays.data(
                          m,
                          "left_word" + term + "_held",
                          early.get(term),
                          roundingDepth(spec),
                          enable))
              .toList();
    }
    boolean canIdle = lastStep.width() + lastGroup.width() > 0;
    Module multiplier = Lane.multiplier(spec, canIdle);
    List<Signal> products = new ArrayList<>();
    for (int lane = 0; lane < spec.lanes(); lane++) {
      int sum = lane / tiling.along();
      int term = lane % tiling.along();
      enterSum(sum);
      Instance instance =
          m.instance("multiplier" + lane, multiplier)
              .connect("enable", enable)
              .connect("left", left.get(term))
              .connect("right", right.get(lane));
      for (int side = 0; side < sides.size(); side++) {
        instance
            .connect(
                sides.get(side).name + "_" + DrawGroupPosition.port(decision),
                positions.get(lane * sides.size() + side))
            .connect(
                sides.get(side).name + "_offset",
                field(offsets, sum * sides.size() + side, DrawGroupPosition.offsetWidth(decision)))
            .connect(
                sides.get(side).name + "_random",
                field(words, lane * sides.size() + side, decision.sampleBits()));
      }
      if (canIdle) {
        Signal never = m.constant(1, 0);
        Signal pastTerms = term > (spec.inner() - 1) % tiling.along() ? lastStep : never;
        instance.connect(
            "idle", pastTerms.or(sum > (spec.columns() - 1) % tiling.across() ? lastGroup : never));
      }
      products.add(m.wire("product" + lane, instance.output("product")));
    }
    return products;
  }

  private void enterSum(int sum) {
    m.section("Sum " + sum + " of each group");
  }

  static Signal field(Signal word, int index, int width) {
    return word.slice(index * width, width);
  }

  private List<Signal> accumulate(List<Signal> products, Sequencer flags) {
    Signal accumulate =
        part.input("accumulate", "High where the products are added.", flags.accumulate());
    Signal first = part.input("first_terms", "The products start a new sum.", flags.firstTerms());
    Module accumulator = Lane.accumulator(spec, products.get(0).shape());
    List<Signal> sums = new ArrayList<>();
    for (int sum = 0; sum < tiling.across(); sum++) {
      enterSum(sum);
      Instance instance =
          m.instance("accumulator" + sum, accumulator)
              .connect("accumulate", accumulate)
              .connect("first", first);
      for (int term = 0; term < tiling.along(); term++) {
        instance.connect("product" + term, products.get(sum * tiling.along() + term));
      }
      sums.add(instance.output("sum"));
    }
    return part.outputs("sum", "Sum %s of the group. " + Lane.format(spec), sums);
  }
}
