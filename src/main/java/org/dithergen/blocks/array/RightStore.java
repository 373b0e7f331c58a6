package org.dithergen.blocks.array;

import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.dithergen.blocks.common.Constants;
import org.dithergen.blocks.common.Submodule;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.hdl.Memory;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.hdl.Wire;
import org.dithergen.random.Precision;
import org.dithergen.spec.MatmulSpec;
import org.dithergen.spec.Tiling;

/**
 * The right matrix of a matrix engine, in one RAM for each multiplier.
 *
 * @param words one element for each multiplier, sum by sum, an enabled cycle after the address
 * @param complete high as the last element is taken
 */
public record RightStore(List<Signal> words, Signal complete) {
  public static RightStore place(
      ModuleBuilder parent,
      MatmulSpec spec,
      Randomness random,
      Signal take,
      Signal element,
      ReadControl read) {
    Tiling tiling = spec.tiling();
    Submodule store =
        new Submodule(
            parent,
            "right_store",
            "Holds the right matrix, which arrives column by column, in one RAM for each multiplier.");
    ModuleBuilder m = store.m;
    Wire outerColumnEnds = parent.wire("column_ends", 1);
    Optional<Intake.Draws> draws =
        spec.variant().roundsRightOnce()
            ? Optional.of(
                Intake.Draws.from(
                    random, "right", "column", 1, spec.right(), take, outerColumnEnds))
            : Optional.empty();
    Intake in = Intake.place(store, take, element, spec.right(), draws, "column");

    m.section("Deal the elements to the RAMs: terms along a sum, and columns across the sums");
    Dealer term = Dealer.place(m, "term", spec.inner(), tiling.along(), in.take());
    in.last().drive(term.last());
    Signal columnEnds = m.wire("column_ends", in.take().and(term.last()));
    Dealer column = Dealer.place(m, "column", spec.columns(), tiling.across(), columnEnds);
    int depth = tiling.groups() * tiling.steps();
    Register base =
        m.comment("Where this group of columns starts.")
            .register("base", Precision.indexBits(depth))
            .resetTo(0);
    Signal words =
        Constants.named(
            m, "column_words", "What one column takes of each RAM.", base, tiling.steps() % depth);
    base.nextWhen(
        columnEnds.and(column.passEnds()), mux(column.last(), base.constant(0), base.add(words)));
    Signal address = m.wire("address", base.add(term.step().extend(base.width())));
    Signal complete =
        store.output(
            "matrix_ends", "High as the last element is taken.", columnEnds.and(column.last()));

    m.section("The RAMs");
    Signal writes = in.laterEvent("take", in.take());
    Signal writeAddress = in.later("address", address);
    Signal sumLane = in.later("column_lane", column.lane());
    Signal termLane = in.later("term_lane", term.lane());
    Signal enable = store.input("enable", "Reads a word of each RAM.", read.enable());
    Signal readAddress = store.input("read_address", "Which word. Unsigned.", read.address());
    List<Signal> out = new ArrayList<>();
    for (int lane = 0; lane < spec.lanes(); lane++) {
      Memory bank = m.ram("bank" + lane, in.word().shape(), depth);
      Signal mine = sumLane.eq(lane / tiling.along()).and(termLane.eq(lane % tiling.along()));
      bank.write(writes.and(mine), writeAddress, in.word());
      out.add(bank.read("right_word" + lane, enable, readAddress));
    }
    if (draws.isPresent() && spec.right().decision().offsetBits() > 0) {
      store.output(
          "column_ends", "High as a column's last element is taken.", columnEnds, outerColumnEnds);
    } else {
      outerColumnEnds.drive(parent.constant(1, 0));
    }

    List<Signal> outputs =
        store.outputs(
            "right_word",
            "For multiplier %s, a cycle after its address.\n"
                + Lane.wordFormat(spec.right(), draws.isPresent()),
            out);
    store.place();
    return new RightStore(outputs, complete);
  }
}
