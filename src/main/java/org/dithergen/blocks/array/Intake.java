package org.dithergen.blocks.array;

import java.util.List;
import java.util.Optional;
import org.dithergen.blocks.common.Delays;
import org.dithergen.blocks.common.Submodule;
import org.dithergen.blocks.numeric.RoundingLane;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.blocks.rounding.Carries;
import org.dithergen.blocks.rounding.DecisionInputs;
import org.dithergen.blocks.rounding.DrawGroupPosition;
import org.dithergen.blocks.rounding.DrawGroupSteps;
import org.dithergen.blocks.rounding.NestedOrder;
import org.dithergen.blocks.rounding.ShuffledOrder;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;
import org.dithergen.hdl.Wire;
import org.dithergen.random.Generator;
import org.dithergen.rounding.Decision;
import org.dithergen.spec.RounderSpec;

/**
 * The front of a store: the elements as they arrive, rounded if the variant rounds them once.
 *
 * @param last for the store to drive: whether the element is its draw group's last
 * @param word what is to be stored, {@code delay} cycles after {@code take}
 */
record Intake(ModuleBuilder m, Signal take, Wire last, Signal word, int delay) {
  /**
   * The random bits with which a store rounds, as the parent has them.
   *
   * @param offset one word for each draw group; above its offset, the bits that pick a permutation
   * @param random one for each element
   * @param flips one for each element, for a nested order
   */
  record Draws(Signal offset, Signal random, Signal flips) {
    /** Takes the bits from the streams of a stage. */
    static Draws from(
        Randomness random,
        String side,
        String drawGroup,
        int stage,
        RounderSpec spec,
        Signal take,
        Signal groupEnds) {
      Decision decision = spec.decision();
      Randomness.Tap perGroup =
          random.stream(drawGroup, Generator.Rate.FRAME, stage, groupEnds, 0, 1);
      return new Draws(
          perGroup.take(side + "_offset", decision.offsetBits() + decision.shuffleBits()),
          random.stream(side + "_element", Generator.Rate.PULSE, stage, take, 0, 1)
              .take(side + "_random", decision.sampleBits()),
          random.stream(
                  side + "_place", Generator.Rate.PULSE, Decision.FLIP_STREAM + stage, take, 0, 1)
              .take(side + "_flips", decision.flipBits()));
    }
  }

  /** Declares the store's ports for its elements; a draw group is a "row" or a "column". */
  static Intake place(
      Submodule store,
      Signal outerTake,
      Signal element,
      RounderSpec spec,
      Optional<Draws> rounding,
      String drawGroup) {
    ModuleBuilder m = store.m;
    Signal take = store.input("take", "Stores the element.", outerTake);
    Signal x = store.input("element", "The next element. " + Lane.wordFormat(spec, false), element);
    Wire last = m.wire("last_element", 1);
    if (rounding.isEmpty()) {
      return new Intake(m, take, last, x, 0);
    }

    Decision decision = spec.decision();
    String above =
        decision.shuffleBits() == 0
            ? ""
            : "\nThe top " + decision.shuffleBits() + " pick its permutation.";
    Signal word =
        store.input(
            "offset",
            "Uniform bits, one word for each " + drawGroup + "." + above,
            rounding.get().offset);
    Signal offset = word.low(decision.offsetBits());
    Signal shuffle = word.high(decision.shuffleBits());
    Signal random =
        store.input("random", "Uniform bits, fresh for each element.", rounding.get().random);
    Signal flips =
        store.input("fresh_flips", "Uniform bits, fresh for each element.", rounding.get().flips);
    m.section("Round each element as it arrives; a " + drawGroup + " is a draw group");
    DrawGroupSteps steps = DrawGroupSteps.of(m, take, last);
    Signal position =
        switch (decision.position()) {
          case NONE -> m.constant(0, 0);
          case STRIDED -> DrawGroupPosition.strided(m, decision, take).value();
          case SHUFFLED -> ShuffledOrder.positions(m, "", decision, shuffle, 1, steps).get(0);
          case NESTED ->
              NestedOrder.positions(
                      m,
                      "",
                      decision,
                      NestedOrder.firstPlace(m, decision, 1, steps),
                      flips,
                      1,
                      steps)
                  .get(0);
          case CARRIED -> Carries.into(m, "", decision, List.of(x), offset, steps).get(0);
        };
    DecisionInputs inputs =
        new DecisionInputs(position, offset.low(DrawGroupPosition.offsetWidth(decision)), random);
    RoundingLane lane = RoundingLane.of(spec.conversion());
    return new Intake(
        m,
        take,
        last,
        m.wire("rounded", lane.place(m, "round", m.constant(1, 1), x, inputs)),
        lane.latency());
  }

  /** A value that goes with an element, by the time its word is ready. */
  Signal later(String name, Signal value) {
    return Delays.data(m, name, value, delay, m.constant(1, 1));
  }

  /** The same for an event, which a reset forgets. */
  Signal laterEvent(String name, Signal event) {
    return Delays.flag(m, name, event, delay, m.constant(1, 1));
  }
}
