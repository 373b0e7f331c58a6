package org.dithergen.blocks;

import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.List;
import org.dithergen.Internal;
import org.dithergen.blocks.array.CellArray;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;
import org.dithergen.random.Seeding;
import org.dithergen.spec.Grid;
import org.dithergen.spec.Limits;
import org.dithergen.spec.Polarity;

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
  Blueprint elaborate(Seeding seeding) {
    ModuleBuilder m =
        new ModuleBuilder("binary_outer")
            .describe(
                "Sums the exact outer products of vectors x and y, and sends the sums row by row.");
    CellArray array = new CellArray(m, grid, width, Polarity.UNIPOLAR);
    m.section("Take vectors");
    Signal accept = m.wire("accept", array.in.fire());
    CellArray.Feed feed =
        new CellArray.Feed(
            taken(m, "x", array.x, accept),
            taken(m, "y", array.y, accept),
            accept,
            m.constant(1, 1),
            2);
    array.connect(cell(), feed, "2^" + 2 * width, 1);
    return new Blueprint(m.build(), 2, 1, List.of());
  }

  /** The operands for one cycle, and zeros in between. */
  private static List<Signal> taken(
      ModuleBuilder m, String prefix, List<Signal> operands, Signal accept) {
    List<Signal> held = new ArrayList<>();
    operands.forEach(
        x ->
            held.add(
                m.delay(prefix + held.size() + "_taken", mux(accept, x, x.constant(0)))
                    .resetTo(0)));
    return held;
  }

  private Module cell() {
    ModuleBuilder m = new ModuleBuilder("mac_cell").describe("Adds x * y in every cycle.");
    Signal x = m.comment("The row's factor. Unsigned.").input("x", width);
    Signal y = m.comment("The column's factor. Unsigned.").input("y", width);
    int bits = 2 * width + Precision.indexBits(grid.depth());
    Signal product = m.wire("product", x.multiply(y)).extend(bits);
    return CellArray.cell(m, bits, (count, cases) -> cases.otherwise(count.add(product)));
  }
}
