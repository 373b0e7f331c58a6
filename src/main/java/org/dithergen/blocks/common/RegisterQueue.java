package org.dithergen.blocks.common;

import static org.dithergen.hdl.Signal.mux;

import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;

/**
 * A short first-in, first-out queue of registers, which shift at a push.
 *
 * @param head the oldest word; 0 while there is none
 * @param full whether a push would lose a word; it comes from a register alone
 */
public record RegisterQueue(Signal head, Signal full) {
  public static RegisterQueue place(
      ModuleBuilder m, String name, int depth, Signal push, Signal word, Signal pop) {
    Register count = m.register(name + "_count", Shape.bitsFor(depth)).resetTo(0);
    count.next(count.add(push.extend(count.width())).subtract(pop.extend(count.width())));
    Signal entry = word;
    Signal head = word.constant(0);
    for (int place = 1; place <= depth; place++) {
      entry = m.register(name + place, word.shape()).nextWhen(push, entry);
      head =
          m.wire(
              name + (place == depth ? "_head" : "_oldest_of" + place),
              mux(count.eq(place), entry, head));
    }
    return new RegisterQueue(head, m.wire(name + "_full", count.eq(depth)));
  }
}
