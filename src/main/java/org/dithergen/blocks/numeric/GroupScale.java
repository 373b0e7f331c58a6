package org.dithergen.blocks.numeric;

import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.List;
import org.dithergen.blocks.common.Delays;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;

/**
 * The greatest need among a group's samples.
 *
 * @param complete high for the one enabled cycle in which that is a whole group's
 */
record GroupScale(Signal greatest, Signal complete) {
  /** The registers between a group's last beat and its greatest need. */
  static int depth(int lanes) {
    return Precision.indexBits(lanes) + 1;
  }

  /**
   * Compares the lanes in a tree, a level in each stage, and then the beats in turn.
   *
   * @param last whether the beat is its group's last
   */
  static GroupScale of(
      ModuleBuilder m, List<Signal> needs, Signal present, Signal last, Signal enable) {
    List<Signal> winners = needs;
    for (int span = 2; winners.size() > 1; span *= 2) {
      List<Signal> next = new ArrayList<>();
      for (int i = 0; i < winners.size(); i += 2) {
        Signal a = winners.get(i);
        Signal b = winners.get(i + 1);
        next.add(
            m.register(
                    "greatest_%s_to_%s".formatted(span * next.size(), span * (next.size() + 1) - 1),
                    a.width())
                .nextWhen(enable, mux(a.gt(b), a, b)));
      }
      winners = next;
    }
    Signal beat = winners.get(0);
    int levels = depth(needs.size()) - 1;
    Signal arrives = Delays.flag(m, "comparing", present, levels, enable);
    Signal ends = Delays.data(m, "comparing_last", last, levels, enable);
    Signal compares = m.wire("compares", enable.and(arrives));
    Signal first = m.register("scale_first", 1).resetTo(1).nextWhen(compares, ends);
    m.comment(
        "The greatest of the group so far, inverted, so that a sum carries for a greater one.");
    Register inverted = m.register("greatest_inverted", beat.width());
    Signal greater = m.wire("over_greatest", beat.addGrowing(inverted)).msb();
    inverted.nextWhen(compares, mux(first.or(greater), beat.not(), inverted));
    Signal greatest = m.wire(ScaledStream.GREATEST, inverted.not());
    return new GroupScale(
        greatest, m.register("scale_complete", 1).resetTo(0).nextWhen(enable, arrives.and(ends)));
  }
}
