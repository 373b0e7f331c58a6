package org.dithergen.blocks;

import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.List;
import org.dithergen.Internal;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Grid;
import org.dithergen.spec.Limits;
import org.dithergen.spec.Precision;

/**
 * A baseline for {@link Crossbar}, with the same ports: a parallel binary multiply-accumulator in
 * each cell. It takes vectors in every cycle, and its sums of X·Y are exact.
 */
@Internal
public final class BinaryCrossbar extends BlockBuilder {
  private final int width;
  private final Grid grid;

  /** Describes an array for operands of 1..16 bits. */
  public BinaryCrossbar(int width, Grid grid) {
    this.width = Limits.require("width", width, 1, 16);
    this.grid = grid;
  }

  @Override
  Blueprint elaborate() {
    ModuleBuilder m =
        new ModuleBuilder("binary_outer")
            .describe(
                "Sums the exact outer products of vectors x and y, and sends the sums row by row.");
    ReadOut array = new ReadOut(m, grid, width);
    array.connect(
        cell(),
        taken(m, "x", array.x, array.in),
        taken(m, "y", array.y, array.in),
        m.constant(1, 1),
        2);
    return new Blueprint(m.build(), 2, 1, List.of());
  }

  /** The operands for one cycle, and zeros in between. */
  private static List<Signal> taken(
      ModuleBuilder m, String prefix, List<Signal> operands, Receiver in) {
    List<Signal> held = new ArrayList<>();
    operands.forEach(
        x ->
            held.add(
                m.delay(prefix + held.size() + "_taken", mux(in.fire(), x, x.constant(0)))
                    .resetTo(0)));
    return held;
  }

  private Module cell() {
    ModuleBuilder m = new ModuleBuilder("mac_cell").describe("Adds x * y in every cycle.");
    Register sum = m.register("count", 2 * width + Precision.indexBits(grid.depth())).resetTo(0);
    Signal product = m.input("x", width).multiply(m.input("y", width)).extend(sum.width());
    m.output(
        "count",
        sum.next(mux(m.input("shift", 1), m.input("below", sum.width()), sum.add(product))));
    return m.build();
  }
}
