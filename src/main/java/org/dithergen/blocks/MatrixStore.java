package org.dithergen.blocks;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.dithergen.hdl.Memory;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.hdl.Wire;
import org.dithergen.spec.MatmulSpec;
import org.dithergen.spec.Precision;
import org.dithergen.spec.Tiling;
import org.dithergen.spec.Variant;

/**
 * A matrix engine's two input streams and the RAMs behind them: the right matrix, and two left
 * rows, so that one row can arrive while the other is used. Each multiplier has banks of its own.
 */
final class MatrixStore {
  /** Whether a whole left row is stored. */
  final Signal hasRow;

  /** The cycles from accepting a left element to storing it. */
  final int leftDelay;

  private final ModuleBuilder m;
  private final MatmulSpec spec;
  private final Tiling tiling;
  private final Randomness random;
  private final Signal always;
  private final List<Memory> leftBanks = new ArrayList<>();
  private final List<Memory> rightBanks = new ArrayList<>();

  /** Where the next of some things goes, when they are dealt to lanes in turn. */
  private record Cursor(Signal lane, Signal step, Signal lastLane, Signal last) {}

  /** Given the signal that says that the older row has been read for the last time. */
  MatrixStore(ModuleBuilder m, MatmulSpec spec, Randomness random, Signal rowDone) {
    this.m = m;
    this.spec = spec;
    this.tiling = spec.tiling();
    this.random = random;
    this.always = m.constant(1, 1);
    Receiver right = m.receiver("right");
    Signal rightEnds = storeRight(right);
    Receiver left = m.receiver("left");
    Signal element = left.data("left", spec.width());
    m.comment("With a row's last element: the last row for this right matrix. Ignored elsewhere.");
    Signal lastRow = left.data("left_last", 1);
    boolean rounded = spec.variant() != Variant.PER_PRODUCT;
    leftDelay = rounded ? Rounders.depth(spec.left()) : 0;
    Signal rowEnds = storeLeft(element, m.wire("left_taken", left.fire()), rounded);

    Signal accepted = rows("rows_accepted", rowEnds, rowDone);
    hasRow =
        rows("rows_stored", Delays.flag(m, "row_ended", rowEnds, leftDelay, always), rowDone).any();
    Register loading = m.register("loading", 1).resetTo(1);
    Register open = m.register("takes_rows", 1).resetTo(0);
    loading.next(mux(loading, rightEnds.not(), open.not().and(accepted.eq(0))));
    open.next(mux(open, rowEnds.and(lastRow).not(), rightEnds));
    right.ready(loading);
    left.ready(open.and(accepted.msb().not()));
  }

  private Signal rows(String name, Signal more, Signal fewer) {
    return m.feedback(name, 2, rows -> rows.add(more.extend(2)).subtract(fewer.extend(2)));
  }

  private Signal storeRight(Receiver right) {
    Signal element = right.data("right", spec.width());
    Signal take = m.wire("right_taken", right.fire());
    boolean rounded = spec.variant().roundsRightOnce();
    int delay = rounded ? Rounders.depth(spec.right()) : 0;
    Signal word =
        rounded
            ? Rounders.inBlocks(m, random, "right", 1, spec.right(), element, take, always)
            : element;
    Cursor term = cursor("right_term", spec.inner(), tiling.along(), take);
    Signal columnEnds = m.wire("column_ends", take.and(term.last));
    Cursor column = cursor("right_column", spec.columns(), tiling.across(), columnEnds);
    int depth = tiling.groups() * tiling.steps();
    Register base = m.register("right_base", Precision.indexBits(depth)).resetTo(0);
    base.nextWhen(
        columnEnds.and(column.lastLane.or(column.last)),
        mux(column.last, base.constant(0), base.add(tiling.steps() % depth)));
    Signal address =
        Delays.data(m, "right_address", base.add(term.step.extend(base.width())), delay, always);
    Signal writes = Delays.flag(m, "right_writes", take, delay, always);
    Signal sumLane = Delays.data(m, "right_sum_lane", column.lane, delay, always);
    Signal termLane = Delays.data(m, "right_term_lane", term.lane, delay, always);
    for (int lane = 0; lane < spec.lanes(); lane++) {
      Memory bank = m.ram("right_bank" + lane, word.shape(), depth);
      bank.write(
          writes.and(sumLane.eq(lane / tiling.along())).and(termLane.eq(lane % tiling.along())),
          address,
          word);
      rightBanks.add(bank);
    }
    return m.wire("right_ends", columnEnds.and(column.last));
  }

  private Signal storeLeft(Signal element, Signal take, boolean rounded) {
    Signal word =
        rounded
            ? Rounders.inBlocks(m, random, "left", 2, spec.left(), element, take, always)
            : element;
    Cursor term = cursor("left_term", spec.inner(), tiling.along(), take);
    Signal rowEnds = m.wire("row_ends", take.and(term.last));
    Signal half = m.feedback("half_written", 1, side -> side.xor(rowEnds));
    Signal address = Delays.data(m, "left_address", concat(term.step, half), leftDelay, always);
    Signal writes = Delays.flag(m, "left_writes", take, leftDelay, always);
    Signal termLane = Delays.data(m, "left_term_lane", term.lane, leftDelay, always);
    for (int lane = 0; lane < tiling.along(); lane++) {
      Memory bank = m.ram("left_bank" + lane, word.shape(), 2 * tiling.steps());
      bank.write(writes.and(termLane.eq(lane)), address, word);
      leftBanks.add(bank);
    }
    return rowEnds;
  }

  private Cursor cursor(String name, int count, int lanes, Signal advance) {
    Register lane = m.register(name + "_lane", Precision.indexBits(lanes)).resetTo(0);
    Signal lastLane = lane.eq(lanes - 1L);
    Wire last = m.wire(name + "_last", 1);
    Signal wraps = lastLane.or(last);
    Walk step = Walk.count(m, name + "_step", (count + lanes - 1) / lanes, advance.and(wraps));
    last.drive(step.last().and(lane.eq((count - 1L) % lanes)));
    lane.nextWhen(advance, mux(wraps, lane.constant(0), lane.add(Math.min(1, lanes - 1))));
    return new Cursor(lane, step.value(), lastLane, last);
  }

  /** One element of a left row from each bank, a move later. */
  List<Signal> readLeft(Signal moves, Signal half, Signal step) {
    return read(leftBanks, "left_word", moves, concat(step, half));
  }

  /** One element of the right matrix for each multiplier, sum by sum, a move later. */
  List<Signal> readRight(Signal moves, Signal address) {
    return read(rightBanks, "right_word", moves, address);
  }

  private static List<Signal> read(List<Memory> banks, String name, Signal moves, Signal address) {
    return IntStream.range(0, banks.size())
        .mapToObj(i -> banks.get(i).read(name + i, moves, address))
        .toList();
  }
}
