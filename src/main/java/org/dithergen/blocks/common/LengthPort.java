package org.dithergen.blocks.common;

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
    Signal halvings = SlotWords.of(bits(slots), bit -> halvingsBit(m, slots, port, bit));
    m.comment(
        "This operation's N is the longest, halved so many times: %s - %s, held to 0..%s.\nTables take less time than comparing and subtracting."
            .formatted(most, Slots.PORT, most - least));
    return m.wire("halvings", halvings);
  }

  private static Signal halvingsBit(ModuleBuilder m, Slots slots, Signal port, int bit) {
    int codes = 1 << port.width();
    long table = 0;
    for (int code = 0; code < codes; code++) {
      table |=
          (long) (Integer.numberOfTrailingZeros(slots.length() / slots.lengthAt(code)) >> bit & 1)
              << code;
    }
    Signal named =
        Constants.named(
            m, "halvings_bit" + bit, "For each value of the port.", m.constant(codes, 0), table);
    return m.wire("from_table" + bit, named.shiftRight(port)).bit(0);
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
