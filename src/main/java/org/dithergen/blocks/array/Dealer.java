package org.dithergen.blocks.array;

import static org.dithergen.hdl.Signal.mux;

import org.dithergen.blocks.common.Constants;
import org.dithergen.blocks.common.ModuloCounter;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.hdl.Wire;
import org.dithergen.spec.Precision;

/**
 * Where the next of some things goes, when they are dealt to lanes in turn.
 *
 * @param step how many rounds have been dealt
 * @param roundEnds high at the last thing of a round
 * @param last high at the last thing of all, after which the deal starts again
 */
record Dealer(Signal lane, Signal step, Signal roundEnds, Signal last) {
  static Dealer place(ModuleBuilder m, String name, int count, int lanes, Signal advance) {
    if (count % lanes == 0) {
      ModuloCounter lane = ModuloCounter.count(m, name + "_lane", lanes, advance);
      ModuloCounter step =
          ModuloCounter.count(m, name + "_step", count / lanes, advance.and(lane.last()));
      return new Dealer(lane.value(), step.value(), lane.last(), lane.last().and(step.last()));
    }
    Register lane = m.register(name + "_lane", Precision.indexBits(lanes)).resetTo(0);
    Wire roundEnds = m.wire(name + "_round_ends", 1);
    ModuloCounter step =
        ModuloCounter.count(m, name + "_step", count / lanes + 1, advance.and(roundEnds));
    Signal finalLane =
        Constants.named(
            m, "final_" + name + "_lane", "The last round is short.", lane, count % lanes - 1L);
    Signal last = m.wire(name + "_last", step.last().and(lane.eq(finalLane)));
    roundEnds.drive(
        lane.eq(Constants.named(m, "last_" + name + "_lane", "", lane, lanes - 1L)).or(last));
    lane.nextWhen(
        advance, lanes == 2 ? roundEnds.not() : mux(roundEnds, lane.constant(0), lane.add(1)));
    return new Dealer(lane, step.value(), roundEnds, last);
  }
}
