package org.dithergen.hdl;

import static org.dithergen.hdl.Signal.mux;

import org.dithergen.Internal;

/**
 * A short first-in, first-out queue of registers, which shift at a push.
 *
 * @param head the oldest word; 0 while there is none
 * @param full whether a push would lose a word; it comes from a register alone
 */
@Internal
public record RegisterQueue(Signal head, Signal count, Signal full) {
  /** Adds one. A push may meet a pop when it is full. */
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
    return new RegisterQueue(head, count, m.wire(name + "_full", count.eq(depth)));
  }
}
