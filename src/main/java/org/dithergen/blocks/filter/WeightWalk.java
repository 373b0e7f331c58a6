package org.dithergen.blocks.filter;

import static org.dithergen.hdl.Signal.mux;

import java.util.Optional;
import org.dithergen.blocks.common.ModuloCounter;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;
import org.dithergen.signal.Stencil;

/** Goes through the weights in their order, both to write them and to read them. */
final class WeightWalk {
  final Signal address;

  /** High at the last weight of a sum, and at the last of all. */
  final Signal sumEnds;

  final Signal allEnd;

  /** High at the weights of the first output channel. */
  final Signal firstSum;

  private final ModuloCounter column;
  private final ModuloCounter row;

  WeightWalk(ModuleBuilder m, Stencil stencil, Signal step) {
    boolean square = stencil.isOfPictures();
    column = count(m, square ? "kernel_column" : "tap", stencil.size(), step);
    row = count(m, "kernel_row", square ? stencil.size() : 1, step.and(column.last()));
    Signal channelEnds = column.last().and(row.last());
    ModuloCounter channel = count(m, "kernel_channel", stencil.inputs(), step.and(channelEnds));
    sumEnds = m.wire("sum_ends", channelEnds.and(channel.last()));
    ModuloCounter output = count(m, "out_channel", stencil.outputs(), step.and(sumEnds));
    allEnd = m.wire("weights_end", sumEnds.and(output.last()));
    firstSum = output.value().any().not();
    address = stencil.weights() == stencil.size() ? column.value() : address(m, stencil, step);
  }

  private static ModuloCounter count(ModuleBuilder m, String name, int length, Signal step) {
    return ModuloCounter.countAhead(m, name, length, step, m.constant(1, 0));
  }

  private Signal address(ModuleBuilder m, Stencil stencil, Signal step) {
    Register next = m.register("weight_address", Precision.indexBits(stencil.weights())).resetTo(0);
    return next.nextWhen(step, mux(allEnd, 0, next.add(1)));
  }

  /** Of the weight at the address. */
  TermMarks marks(Signal valid, Optional<PicturePlace> place) {
    return new TermMarks(
        valid,
        place
            .map(at -> row.value().ge(at.above()).and(column.value().ge(at.beside())))
            .orElse(valid.constant(1)),
        column.last(),
        column.last().and(row.last()),
        sumEnds);
  }
}
