package org.dithergen.blocks.array;

import java.util.List;
import java.util.function.BiFunction;
import org.dithergen.blocks.common.Constants;
import org.dithergen.blocks.common.ModuloCounter;
import org.dithergen.blocks.stream.FrameTimer;
import org.dithergen.blocks.stream.StreamPorts;
import org.dithergen.hdl.Branches;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Sender;
import org.dithergen.hdl.Signal;
import org.dithergen.hdl.Wire;
import org.dithergen.spec.Grid;
import org.dithergen.spec.Polarity;

/**
 * An array that sums outer products, with its handshakes. A sum ends with in_last, or by itself
 * after as many vectors as the cells can hold. The rows then shift out, and zeros shift in behind
 * them.
 */
public final class CellArray {
  public final Receiver in;
  public final List<Signal> x;
  public final List<Signal> y;
  private final ModuleBuilder m;
  private final Grid grid;
  private final boolean bipolar;
  private final Signal last;

  /**
   * The arithmetic in front of the cells.
   *
   * @param accept high where it takes vectors
   * @param free whether it could
   * @param latency the cycles from taking vectors until the cells show them, at least 2
   */
  public record Feed(
      List<Signal> rows, List<Signal> columns, Signal accept, Signal free, int latency) {}

  public CellArray(ModuleBuilder m, Grid grid, int width, Polarity polarity) {
    this.m = m;
    this.grid = grid;
    bipolar = polarity == Polarity.BIPOLAR;
    in = m.receiver("in");
    x = StreamPorts.operands(m, in, "x", "Row %s's factor.", grid.rows(), width, polarity);
    y = StreamPorts.operands(m, in, "y", "Column %s's factor.", grid.columns(), width, polarity);
    m.comment(
        "Ends the sum with these vectors.\nIt also ends by itself after " + grid.depth() + ".");
    last = in.data("in_last", 1);
  }

  /**
   * Finishes a cell with the ports shift, below and count.
   *
   * @param m has the cell's ports x and y already
   * @param add given the count and its case for shifting, adds the case for counting
   */
  public static Module cell(
      ModuleBuilder m, int width, BiFunction<Register, Branches, Register> add) {
    Signal shift =
        m.comment("Takes the count of the cell below, to read the array out.").input("shift", 1);
    Signal below = m.comment("The next row's count.").input("below", width);
    Register count = m.register("count", width).resetTo(0);
    Signal driven = add.apply(count, count.when(shift, below));
    m.comment("The sum so far. Unsigned.").output("count", driven);
    return m.build();
  }

  /**
   * Places the cells, and drives both handshakes.
   *
   * @param gain what a cell's count is divided by to give its sum of products, as text
   * @param slots those of a pair of vectors. In bipolar cells, each is -1 unless it is counted
   */
  public void connect(Module cell, Feed feed, String gain, int slots) {
    Sender out = m.sender("out");
    Wire shift = m.wire("shift", 1);
    int width = cell.port("count").orElseThrow().width();
    Register all =
        m.comment("The slots of this sum so far.")
            .register("slots", bipolar ? width : 0)
            .resetTo(0);
    for (int column = 0; column < grid.columns(); column++) {
      m.section("The cells of column " + column);
      Signal below = m.constant(width, 0);
      for (int row = grid.rows() - 1; row >= 0; row--) {
        below =
            m.instance("cell" + row + "_" + column, cell)
                .connect("shift", shift)
                .connect("below", below)
                .connect("x", feed.rows.get(row))
                .connect("y", feed.columns.get(column))
                .output("count");
      }
      m.comment(
          "Column %1$s's sum, row 0 first. %3$s: result%1$s / %2$s."
              .formatted(column, gain, bipolar ? "Two's complement" : "Unsigned"));
      out.data(
          "result" + column,
          bipolar
              ? Signal.concat(below, m.constant(1, 0)).subtract(all.extend(width + 1)).asSigned()
              : below);
    }
    m.section("End a sum, and read it out row by row");
    shift.drive(out.fire());
    ModuloCounter row = ModuloCounter.count(m, "row", grid.rows(), shift);
    Signal emptied = m.wire("emptied", shift.and(row.last()));
    all.when(emptied, 0)
        .when(feed.accept, all.add(Constants.named(m, "length", "", all, bipolar ? slots : 0)))
        .otherwiseHold();
    m.comment("How many this sum has so far.");
    Signal ends = ModuloCounter.countUntil(m, "vectors", grid.depth(), feed.accept, last).last();
    Signal closes = m.wire("closes", feed.accept.and(ends));
    m.comment("High from a sum's last vectors until its last row has left.");
    Signal closed =
        m.register("closed", 1).resetTo(0).when(emptied, 0).when(closes, 1).otherwiseHold();
    m.comment("Waits until the cells have counted the last vectors.");
    Signal settled = FrameTimer.place(m, "settling", feed.latency - 1, closes).last();
    out.valid(
        m.register("out_valid", 1).resetTo(0).when(emptied, 0).when(settled, 1).otherwiseHold());
    m.comment("High with the last row.");
    out.data("out_last", row.last());
    in.ready(feed.free.and(closed.not()));
  }
}
