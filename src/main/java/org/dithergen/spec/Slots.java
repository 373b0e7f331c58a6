package org.dithergen.spec;

import org.dithergen.Internal;

/**
 * How the slots of a frame lie in time.
 *
 * @param length N; with a port, the longest frame
 * @param perCycle P, the slots of a cycle
 * @param lengthPort whether each operation has its own N, from P up to the length
 */
@Internal
public record Slots(int length, int perCycle, boolean lengthPort) {
  /** The name of that port. */
  public static final String PORT = "log2_length";

  private static final int MOST_PER_CYCLE = 32;

  /** Refuses a frame that does not fill its cycles. */
  public Slots {
    Limits.length(length);
    if (perCycle < 1 || perCycle > MOST_PER_CYCLE || Integer.bitCount(perCycle) != 1) {
      throw new SpecException("pulses must be 1, 2, 4, 8, 16 or 32, not " + perCycle);
    }
    if (length % perCycle != 0) {
      throw new SpecException(
          "--pulses %s needs an N that is a multiple of it, not %s".formatted(perCycle, length));
    }
    if (lengthPort && Integer.bitCount(length) != 1) {
      throw new SpecException("--length-port needs an N that is a power of two, not " + length);
    }
    if (lengthPort && length == perCycle) {
      throw new SpecException(
          "--length-port has nothing to choose where a frame takes one cycle; raise -N, or drop it");
    }
  }

  /** N slots, one a cycle. */
  public static Slots plain(int length) {
    return new Slots(length, 1, false);
  }

  /** Whether they are those of {@link #plain}. */
  public boolean arePlain() {
    return perCycle == 1 && !lengthPort;
  }

  /** Of the longest frame. */
  public int cycles() {
    return length / perCycle;
  }

  /** The slots of the shortest frame. */
  public int shortest() {
    return lengthPort ? perCycle : length;
  }

  /** The least value of the port that counts. */
  public int leastLog2() {
    return Integer.numberOfTrailingZeros(perCycle);
  }

  /** The greatest. */
  public int mostLog2() {
    return Integer.numberOfTrailingZeros(length);
  }

  /** The N of an operation, given its value of the port, if there is one. */
  public int lengthAt(long log2Length) {
    return lengthPort ? 1 << Math.max(leastLog2(), Math.min(mostLog2(), log2Length)) : length;
  }
}
