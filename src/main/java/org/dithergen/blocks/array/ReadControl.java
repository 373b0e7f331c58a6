package org.dithergen.blocks.array;

import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Wire;
import org.dithergen.random.Precision;
import org.dithergen.spec.Tiling;

/**
 * The wires by which the later parts of a matrix engine steer its stores.
 *
 * @param enable low while finished sums wait: all that follows the RAMs then holds
 * @param step which terms of a sum are read
 * @param address which elements of the right matrix are read
 * @param rowDone high as a left row is read for the last time
 */
public record ReadControl(Wire enable, Wire step, Wire address, Wire rowDone) {
  public static ReadControl declare(ModuleBuilder m, Tiling tiling) {
    m.comment("Low while finished sums wait for the read-out: all that follows the RAMs holds.");
    return new ReadControl(
        m.wire("enable", 1),
        m.wire("read_step", Precision.indexBits(tiling.steps())),
        m.wire("read_address", Precision.indexBits(tiling.groups() * tiling.steps())),
        m.wire("row_done", 1));
  }
}
