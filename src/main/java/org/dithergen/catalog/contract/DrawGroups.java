package org.dithergen.catalog.contract;

/**
 * How operations come in groups that share their random draws.
 *
 * @param length the operations of one channel's group
 * @param channels how many take turns
 * @param keepsState whether the hardware keeps anything from one operation of a group to the next
 */
public record DrawGroups(int length, int channels, boolean keepsState) {
  /** Each operation stands alone. */
  public static final DrawGroups NONE = new DrawGroups(1, 1, false);

  /** How many it takes to see groups end, and the next ones come to their second sample. */
  public long toSeeOneEnd() {
    return keepsState ? (long) length * channels + toSeeASecondPass() : 0;
  }

  /** How many it takes for every channel to get back what it kept. */
  public long toSeeASecondPass() {
    return keepsState ? 2L * channels : 0;
  }
}
