package org.dithergen.blocks.array;

import static org.dithergen.hdl.Signal.mux;

import org.dithergen.blocks.common.Constants;
import org.dithergen.blocks.common.ModuloCounter;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.hdl.Wire;
import org.dithergen.random.Precision;

/**
 * Where the next of some things goes, when they are dealt to lanes in turn.
 *
 * @param step how many passes over the lanes are done
 * @param passEnds high at the last thing of a pass
 * @param last high at the last thing of all, after which the deal starts again
 */
record Dealer(Signal lane, Signal step, Signal passEnds, Signal last) {
  static Dealer place(ModuleBuilder m, String name, int count, int lanes, Signal advance) {
    if (count % lanes == 0) {
      ModuloCounter lane = ModuloCounter.count(m, name + "_lane", lanes, advance);
      ModuloCounter step =
          ModuloCounter.count(m, name + "_step", count / lanes, advance.and(lane.last()));
      return new Dealer(lane.value(), step.value(), lane.last(), lane.last().and(step.last()));
    }
    Register lane = m.register(name + "_lane", Precision.indexBits(lanes)).resetTo(0);
    Wire passEnds = m.wire(name + "_pass_ends", 1);
    ModuloCounter step =
        ModuloCounter.count(m, name + "_step", count / lanes + 1, advance.and(passEnds));
    Signal endLane =
        Constants.named(
            m,
            name + "_end_lane",
            "Where the last of the " + count + " falls, short of a full pass over the lanes.",
            lane,
            count % lanes - 1L);
    Signal last = m.wire(name + "_last", step.last().and(lane.eq(endLane)));
    passEnds.drive(
        lane.eq(Constants.named(m, "last_" + name + "_lane", "", lane, lanes - 1L)).or(last));
    lane.nextWhen(
        advance, lanes == 2 ? passEnds.not() : mux(passEnds, lane.constant(0), lane.add(1)));
    return new Dealer(lane, step.value(), passEnds, last);
  }
}
