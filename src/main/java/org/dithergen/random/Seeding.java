package org.dithergen.random;

/**
 * When a block's generators can be given a seed.
 *
 * @param atRunTime whether they can also be loaded from a {@link SeedHash}, and not only by a reset
 * @param unit what {@link SeedHash#taps} takes
 */
public record Seeding(boolean atRunTime, long unit) {
  public static final Seeding AT_RESET = new Seeding(false, 0);
  public static final Seeding AT_RUN_TIME = new Seeding(true, 0);

  /** The same for a part of the block whose SEED is greater by this step. */
  public Seeding plus(long step) {
    return new Seeding(atRunTime, unit + step);
  }
}
