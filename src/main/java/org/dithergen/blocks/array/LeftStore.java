package org.dithergen.blocks.array;

import static org.dithergen.hdl.Signal.concat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.dithergen.blocks.common.Submodule;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.hdl.Memory;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.hdl.Wire;
import org.dithergen.spec.MatmulSpec;
import org.dithergen.spec.Tiling;

/**
 * Two left rows of a matrix engine, so that one can arrive while the other is used.
 *
 * @param words one element for each term of a step, an enabled cycle after the step
 * @param rowEnds high as a row's last element is taken
 * @param available whether a whole row is stored
 * @param full whether there is no room for another
 * @param empty whether every row that came has been used
 * @param delay the cycles from taking an element to storing it
 */
public record LeftStore(
    List<Signal> words, Signal rowEnds, Signal available, Signal full, Signal empty, int delay) {
  public static LeftStore place(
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
            "left_store",
            "Holds two left rows, so that one can arrive while the other is used. Each term of a step has its own RAM.");
    ModuleBuilder m = store.m;
    Wire outerRowEnds = parent.wire("row_ends", 1);
    Optional<Intake.Draws> draws =
        spec.variant().roundsLeftOnce()
            ? Optional.of(
                Intake.Draws.from(random, "left", "row", 2, spec.left(), take, outerRowEnds))
            : Optional.empty();
    Intake in = Intake.place(store, take, element, spec.left(), draws, "row");
    Signal enable = store.input("enable", "Reads a word of each RAM.", read.enable());
    Signal step = store.input("read_step", "Which word of the older row. Unsigned.", read.step());
    Signal rowDone =
        store.input("row_done", "High as the older row is read for the last time.", read.rowDone());

    m.section("Deal the elements to the RAMs; an address's lowest bit says which of the two rows");
    Dealer term = Dealer.place(m, "term", spec.inner(), tiling.along(), in.take());
    in.last().drive(term.last());
    Signal rowEnds = m.wire("row_ends", in.take().and(term.last()));
    Signal writeAddress =
        m.wire("address", concat(term.step(), toggle(m, "row_to_write", rowEnds)));
    Signal readAddress = m.wire("read_address", concat(step, toggle(m, "row_to_read", rowDone)));

    m.section("Count the rows that have not been used yet");
    Signal accepted = rows(m, "rows_accepted", rowEnds, rowDone);
    Signal stored =
        in.delay() == 0
            ? accepted
            : rows(m, "rows_stored", in.laterEvent("row_ends", rowEnds), rowDone);

    m.section("The RAMs");
    Signal writes = in.laterEvent("take", in.take());
    Signal address = in.later("address", writeAddress);
    Signal termLane = in.later("term_lane", term.lane());
    List<Signal> out = new ArrayList<>();
    for (int lane = 0; lane < tiling.along(); lane++) {
      Memory bank = m.ram("bank" + lane, in.word().shape(), 2 * tiling.steps());
      bank.write(writes.and(termLane.eq(lane)), address, in.word());
      out.add(bank.read("left_word" + lane, enable, readAddress));
    }
    m.section("Count the rows that have not been used yet");
    store.output("row_ends", "High as a row's last element is taken.", rowEnds, outerRowEnds);
    Signal available = store.output("row_available", "A whole row is stored.", stored.any());
    Signal full = store.output("left_full", "There is no room for another row.", accepted.msb());
    Signal empty = store.output("left_empty", "Every row that came has been used.", accepted.eq(0));
    List<Signal> words =
        store.outputs(
            "left_word",
            "For term %s, a cycle after its step.\n"
                + Lane.wordFormat(spec.left(), draws.isPresent()),
            out);
    store.place();
    return new LeftStore(words, outerRowEnds, available, full, empty, in.delay());
  }

  private static Signal toggle(ModuleBuilder m, String name, Signal event) {
    Register bit = m.register(name, 1).resetTo(0);
    return bit.nextWhen(event, bit.not());
  }

  private static Signal rows(ModuleBuilder m, String name, Signal more, Signal fewer) {
    return m.feedback(name, 2, rows -> rows.add(more.extend(2)).subtract(fewer.extend(2)));
  }
}
