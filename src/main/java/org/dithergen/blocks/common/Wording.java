package org.dithergen.blocks.common;

/** For the sentences that describe a design. */
public final class Wording {
  private Wording() {}

  /** Such as "1 lane" and "4 lanes". */
  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }
}
