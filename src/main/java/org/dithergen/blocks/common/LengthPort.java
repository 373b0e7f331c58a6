package org.dithergen.blocks.common;

import static org.dithergen.hdl.Signal.mux;

import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Slots;

/** The operand that chooses an operation's N. */
public final class LengthPort {
  private LengthPort() {}

  /**
   * Declares it, and returns how often the longest frame is to be halved. Without the port, that
   * has no bits.
   */
  public static Signal declare(ModuleBuilder m, Receiver in, Slots slots) {
    if (!slots.lengthPort()) {
      return m.constant(0, 0);
    }
    int least = slots.leastLog2();
    int most = slots.mostLog2();
    m.comment(
        "This operation has N = 2^%s. Unsigned, %s..%s; another value counts as the nearer end."
            .formatted(Slots.PORT, least, most));
    Signal port = in.data(Slots.PORT, Shape.bitsFor(most));
    Signal longest = Constants.named(m, "most_log2", "", port, most);
    Signal shortest = Constants.named(m, "least_log2", "", port, least);
    Signal held =
        m.wire(
            "log2_held",
            mux(
                port.gt(longest),
                longest,
                least == 0 ? port : mux(port.lt(shortest), shortest, port)));
    m.comment("This operation's N is the longest, halved so many times.");
    return m.wire("halvings", longest.low(bits(slots)).subtract(held.low(bits(slots))));
  }

  /** Declares the input by which a part of the block is told that. */
  public static Signal passedOn(ModuleBuilder m, Slots slots) {
    m.comment("N is " + slots.length() + ", halved so many times. Unsigned.");
    return m.input("halvings", bits(slots));
  }

  private static int bits(Slots slots) {
    return slots.lengthPort() ? Shape.bitsFor((long) slots.mostLog2() - slots.leastLog2()) : 0;
  }
}
