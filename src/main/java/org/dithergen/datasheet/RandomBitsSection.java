package org.dithergen.datasheet;

import java.util.List;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.common.Wording;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.catalog.Design;
import org.dithergen.random.Generator;
import org.dithergen.random.SeedHash;
import org.dithergen.text.Table;

/** What an integrator must know of a design's generators or its entropy port. */
final class RandomBitsSection {
  private RandomBitsSection() {}

  /** Empty if the design has neither. */
  static String of(Design design) {
    if (design.blueprint().draws().isEmpty()) {
      boolean hasSource = design.hasEntropyPort() || !design.module().parameters().isEmpty();
      return hasSource
          ? "These parameters need none. `%s` has no effect, and is there so that an instance needs no edit when they change.\n"
              .formatted(design.hasEntropyPort() ? Randomness.PORT : "SEED")
          : "";
    }
    return design.hasEntropyPort() ? port(design) : generators(design) + seeds(design);
  }

  private static String seeds(Design design) {
    if (design.seedStream().isEmpty()) {
      return "";
    }
    String before =
        design.inputs().isEmpty()
            ? "The word that is on offer must be taken first, and no other is offered until the transfer."
            : design.inputs().get(0).ready().isEmpty()
                ? "Start no frame while one is on offer. It waits until every result has left."
                : "From the next cycle no operation starts, and the seed waits until every result has left.";
    return """

        Offer a new seed on `%s` at any time. %s
        It is then loaded, and taken within %s cycles. Whatever follows its transfer starts a new draw group,
        with random bits that depend on that seed alone. They are not those that the same number gives as `SEED`.
        """
        .formatted(design.seedStream().get().name(), before, SeedHash.CYCLES);
  }

  private static String port(Design design) {
    Table table =
        new Table()
            .row(
                "bits of `entropy`",
                "read so many cycles after an operation's first input is taken");
    for (Blueprint.Draw draw : design.blueprint().draws()) {
      int last = draw.firstCycle() + draw.cycles() - 1;
      table.row(
          draw.lsb() + draw.bits() * draw.perCycle() - 1 + ":" + draw.lsb(),
          draw.firstCycle() + (draw.cycles() == 1 ? "" : " to " + last));
    }
    return "Put fresh uniform bits on `entropy` in every cycle.\n\n" + table.markdown();
  }

  private static String generators(Design design) {
    List<Generator> generators = design.generators();
    int shortest = generators.stream().mapToInt(Generator::degree).min().orElseThrow();
    return """
        The design has %s (LFSR). Every reset starts %s anew from the parameter `SEED`, by default %s.
        The shortest period is 2^%s - 1 draws. Give each instance its own `SEED`, or they draw the same bits.

        """
            .formatted(
                Wording.count(generators.size(), "generator"),
                generators.size() == 1 ? "it" : "them",
                design.seed(),
                shortest)
        + sequences(shortest);
  }

  /** The birthday bound: among n instances, two share a state with chance n² / (2 · states). */
  private static String sequences(int degree) {
    if (degree > Long.SIZE) {
      return "Each of the 2^64 seeds gives its own sequence.\n";
    }
    double states = Math.scalb(1.0, degree) - 1;
    return """
        The shortest generator has 2^%s - 1 distinct sequences, so two seeds may give it the same one:
        among %s instances with seeds picked freely, the chance of such a pair in that generator is 1%%.
        Raise `--lfsr-bits` above %s for more instances than that, or for runs longer than the period.
        """
        .formatted(degree, (long) Math.sqrt(0.02 * states), degree);
  }
}
