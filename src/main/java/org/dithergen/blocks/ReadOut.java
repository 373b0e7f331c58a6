package org.dithergen.blocks;

import static org.dithergen.hdl.Signal.mux;

import java.util.List;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Sender;
import org.dithergen.hdl.Signal;
import org.dithergen.hdl.Wire;
import org.dithergen.spec.Grid;
import org.dithergen.spec.Precision;

/**
 * The handshakes of an array that sums outer products. A sum ends with in_last, or by itself after
 * as many vectors as the cells can hold. The rows then shift out, and zeros shift in behind them.
 */
final class ReadOut {
  final Receiver in;
  final List<Signal> x;
  final List<Signal> y;

  /** High in the cycles where every row takes the next one's counts. */
  final Wire shift;

  private final ModuleBuilder m;
  private final Grid grid;
  private final Signal last;

  ReadOut(ModuleBuilder m, Grid grid, int width) {
    this.m = m;
    this.grid = grid;
    in = m.receiver("in");
    x = Encoders.operandPorts(in, "x", grid.rows(), width);
    y = Encoders.operandPorts(in, "y", grid.columns(), width);
    m.comment(
        "Ends the sum with these vectors. The sum also ends by itself after " + grid.depth() + ".");
    last = in.data("in_last", 1);
    shift = m.wire("shift", 1);
  }

  /**
   * Places the cells, and drives both handshakes.
   *
   * @param cell a module with the ports shift, below, x, y and count
   * @param free whether the arithmetic could take vectors
   * @param latency the cycles from accepting vectors until the cells show them, at least 2
   */
  void connect(Module cell, List<Signal> rows, List<Signal> columns, Signal free, int latency) {
    Sender out = m.sender("out");
    for (int column = 0; column < grid.columns(); column++) {
      Signal below = m.constant(cell.port("count").orElseThrow().width(), 0);
      for (int row = grid.rows() - 1; row >= 0; row--) {
        Instance instance =
            m.instance("cell" + row + "_" + column, cell)
                .connect("shift", shift)
                .connect("below", below);
        below =
            instance.connect("x", rows.get(row)).connect("y", columns.get(column)).output("count");
      }
      out.data("result" + column, below);
    }
    Walk row = Walk.count(m, "row", grid.rows(), shift);
    Signal emptied = m.wire("emptied", shift.and(row.last()));
    Register vectors = m.register("vectors", Precision.indexBits(grid.depth())).resetTo(0);
    Signal ends = m.wire("ends", last.or(vectors.eq(grid.depth() - 1L)));
    vectors.nextWhen(
        in.fire(), mux(ends, vectors.constant(0), vectors.add(Math.min(1, grid.depth() - 1))));
    Signal closes = m.wire("closes", in.fire().and(ends));
    Signal closed = m.feedback("closed", 1, now -> mux(now, emptied.not(), closes));
    Signal settled = FrameTimer.place(m, "settling", latency - 1, closes).last();
    out.valid(m.feedback("out_valid", 1, now -> mux(now, emptied.not(), settled)))
        .data("out_last", row.last());
    shift.drive(out.fire());
    in.ready(free.and(closed.not()));
  }
}
