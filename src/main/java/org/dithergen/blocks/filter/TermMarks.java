package org.dithergen.blocks.filter;

import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;

/**
 * What is known of the term that one stage of a serial engine has.
 *
 * @param inside low where its sample lies outside the picture
 * @param rowEnds whether it is the last in a row of the kernel
 * @param channelEnds whether it is the last of an input channel
 * @param sumEnds whether it is the last of all
 */
record TermMarks(Signal valid, Signal inside, Signal rowEnds, Signal channelEnds, Signal sumEnds) {
  /** The next stage's, under names that start with the prefix. */
  TermMarks later(ModuleBuilder m, String prefix, Signal advance) {
    return new TermMarks(
        m.register(prefix + "_valid", 1).resetTo(0).nextWhen(advance, valid),
        m.register(prefix + "_inside", 1).nextWhen(advance, inside),
        m.register(prefix + "_row_ends", 1).nextWhen(advance, rowEnds),
        m.register(prefix + "_channel_ends", 1).nextWhen(advance, channelEnds),
        m.register(prefix + "_sum_ends", 1).nextWhen(advance, sumEnds));
  }
}
