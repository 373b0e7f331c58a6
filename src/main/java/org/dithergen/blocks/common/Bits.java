package org.dithergen.blocks.common;

import static org.dithergen.hdl.Signal.concat;

import java.util.stream.IntStream;
import org.dithergen.hdl.Signal;

/** Ways to rearrange the bits of a word. */
public final class Bits {
  private Bits() {}

  /** The lowest becomes the highest. */
  public static Signal reversed(Signal word) {
    return word.width() == 0
        ? word
        : concat(IntStream.range(0, word.width()).mapToObj(word::bit).toList());
  }

  /** Turns two's complement into offset binary, or back. The result is unsigned. */
  public static Signal topInverted(Signal word) {
    return concat(word.msb().not(), word.low(word.width() - 1));
  }
}
