package org.dithergen.spec;

import org.dithergen.Internal;

/** The ranges of the parameters. */
@Internal
public final class Limits {
  /** The widest operand. */
  public static final int MAX_WIDTH = 32;

  /** The longest frame. */
  public static final int MAX_LENGTH = 1 << 20;

  /** The degree of the shortest generator, so that asking for it changes nothing. */
  public static final int USUAL_LFSR_BITS = 17;

  private Limits() {}

  /** Returns the value if it is in range. */
  public static int require(String name, int value, int smallest, int largest) {
    if (value < smallest || value > largest) {
      throw new SpecException(name + " must be " + smallest + ".." + largest + ", not " + value);
    }
    return value;
  }

  /** Returns an operand width if it is in range. */
  public static int width(int width) {
    return require("width", width, 1, MAX_WIDTH);
  }

  /** Returns a frame length if it is in range. */
  public static int length(int length) {
    return require("length N", length, 1, MAX_LENGTH);
  }

  /** Returns an operand if it fits its width. */
  public static long operand(long value, int width, boolean signed) {
    long smallest = signed ? -(1L << (width - 1)) : 0;
    long largest = smallest + (1L << width) - 1;
    if (value < smallest || value > largest) {
      throw new SpecException("an operand must be " + smallest + ".." + largest + ", not " + value);
    }
    return value;
  }

  /** Refuses an array of the wrong length. */
  public static void count(String things, int given, int wanted) {
    if (given != wanted) {
      throw new SpecException("there must be " + wanted + " " + things + ", not " + given);
    }
  }

  /** Checks the least degree of a block's generators. */
  public static int lfsrBits(int bits) {
    return require("lfsr-bits", bits, 1, 127);
  }
}
