package org.dithergen.blocks.array;

import org.dithergen.blocks.common.ModuloCounter;
import org.dithergen.blocks.common.Submodule;
import org.dithergen.blocks.common.Wording;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.MatmulSpec;
import org.dithergen.spec.Tiling;

/**
 * Steps through a matrix engine's stores, and says what is in each stage of the lanes behind them.
 * A flag that no lane needs has no bits.
 *
 * @param wordsTaken high where the lanes take the RAMs' words
 * @param wordsLast whether those are a sum's last
 * @param factorsLastStep whether the rounded factors are a sum's last
 * @param factorsLastGroup whether they belong to a row's last sums
 * @param accumulate high where the products are added
 * @param firstTerms whether those start a sum
 * @param sumsDone whether the sums are complete
 * @param sumsLastGroup whether they are a row's last
 */
public record Sequencer(
    Signal wordsTaken,
    Signal wordsLast,
    Signal factorsLastStep,
    Signal factorsLastGroup,
    Signal accumulate,
    Signal firstTerms,
    Signal sumsDone,
    Signal sumsLastGroup) {
  /** What goes with a step through the pipeline. */
  private record Flags(Signal valid, Signal lastStep, Signal lastGroup) {
    Flags next(ModuleBuilder m, String stage, Signal enable) {
      return new Flags(
          m.register(stage + "_valid", 1).resetTo(0).nextWhen(enable, valid),
          m.register(stage + "_last_step", 1).nextWhen(enable, lastStep),
          m.register(stage + "_last_group", 1).nextWhen(enable, lastGroup));
    }
  }

  public static Sequencer place(
      ModuleBuilder parent, MatmulSpec spec, Signal rowAvailable, ReadControl read) {
    Tiling tiling = spec.tiling();
    Submodule part =
        new Submodule(
            parent,
            "sequencer",
            "Steps through a row's work: %s of %s, each in %s of %s. Its flags follow the data through the lanes."
                .formatted(
                    Wording.count(tiling.groups(), "group"),
                    Wording.count(tiling.across(), "sum"),
                    Wording.count(tiling.steps(), "step"),
                    Wording.count(tiling.along(), "term")));
    ModuleBuilder m = part.m;
    Signal enable = part.input("enable", "Moves the pipeline on.", read.enable());
    Signal available = part.input("row_available", "A whole left row is stored.", rowAvailable);

    m.section("Read the stores");
    Signal reads = m.wire("reads", available.and(enable));
    ModuloCounter step = ModuloCounter.count(m, "read_step", tiling.steps(), reads);
    ModuloCounter address =
        ModuloCounter.count(m, "read_address", tiling.groups() * tiling.steps(), reads);
    Signal groupEnds = m.wire("group_ends", reads.and(step.last()));
    ModuloCounter group = ModuloCounter.count(m, "group", tiling.groups(), groupEnds);
    part.output("read_step", "Which word of the left row. Unsigned.", step.value(), read.step());
    part.output(
        "read_address",
        "Which word of the right matrix. Unsigned.",
        address.value(),
        read.address());
    part.output(
        "row_done",
        "High as a left row is read for the last time.",
        groupEnds.and(group.last()),
        read.rowDone());

    m.section("Follow the data: the RAMs' words, rounding, factors, products and sums");
    Flags words = new Flags(available, step.last(), group.last()).next(m, "words", enable);
    Flags flags = words;
    for (int stage = 1; stage <= Lanes.roundingDepth(spec); stage++) {
      flags = flags.next(m, "rounding" + stage, enable);
    }
    Flags factors = flags.next(m, "factors", enable);
    Flags products = factors.next(m, "products", enable);
    Signal adds = m.wire("accumulate", products.valid.and(enable));
    Signal first = m.register("first_terms", 1).resetTo(1).nextWhen(adds, products.lastStep);
    Signal done =
        m.register("sums_done", 1)
            .resetTo(0)
            .nextWhen(enable, products.valid.and(products.lastStep));
    Signal lastGroup = m.register("sums_last_group", 1).nextWhen(enable, products.lastGroup);

    boolean perSum = Lanes.roundsPerSum(spec);
    Sequencer sequencer =
        new Sequencer(
            part.output(
                "words_taken",
                "High where the lanes take the RAMs' words.",
                only(Lanes.roundingDepth(spec) > 0, words.valid.and(enable))),
            part.output(
                "words_last_step", "Those words are a sum's last.", only(perSum, words.lastStep)),
            part.output(
                "factors_last_step",
                "The factors are a sum's last.",
                only(spec.inner() % tiling.along() != 0, factors.lastStep)),
            part.output(
                "factors_last_group",
                "The factors belong to a row's last sums.",
                only(spec.columns() % tiling.across() != 0, factors.lastGroup)),
            part.output("accumulate", "High where the products are added.", adds),
            part.output("first_terms", "The products start a new sum.", first),
            part.output("sums_done", "The sums are complete.", done),
            part.output("sums_last_group", "The sums are a row's last.", lastGroup));
    part.place();
    return sequencer;
  }

  private static Signal only(boolean needed, Signal flag) {
    return flag.low(needed ? 1 : 0);
  }
}
