package org.dithergen.catalog.contract;

/**
 * How operations come in blocks.
 *
 * @param length the operations of one channel's block
 * @param channels how many take turns
 * @param matter whether the hardware keeps anything from one operation of a block to the next
 */
public record Blocks(int length, int channels, boolean matter) {
  /** Each operation stands alone. */
  public static final Blocks NONE = new Blocks(1, 1, false);

  /** How many make one block of every channel. */
  public long operations() {
    return (long) length * channels;
  }

  /** How many it takes to see blocks end, and the next ones come to their second sample. */
  public long toSeeOneEnd() {
    return matter ? operations() + toSeeASecondPass() : 0;
  }

  /** How many it takes for every channel to get back what it kept. */
  public long toSeeASecondPass() {
    return matter ? 2L * channels : 0;
  }
}
