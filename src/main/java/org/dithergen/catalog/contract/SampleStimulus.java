package org.dithergen.catalog.contract;

import java.util.SplittableRandom;
import org.apache.commons.lang3.ArrayUtils;

/**
 * Every code of a converter's samples if the run has room, or else corners; then typical and
 * awkward ones by halves.
 */
final class SampleStimulus implements Stimulus {
  private final Calculation block;
  private final Samples samples;
  private final SplittableRandom random;
  private final boolean exhaustive;
  private final long[] corners;

  /** How many are not random. */
  private final long planned;

  private long issued;

  SampleStimulus(Calculation block, Samples samples, SplittableRandom random, long count) {
    this.block = block;
    this.samples = samples;
    this.random = random;
    exhaustive = block.space() <= count;
    corners = exhaustive || count < 2 ? new long[0] : samples.corners();
    planned = exhaustive ? (long) block.space() : Math.min(count / 2, corners.length);
  }

  @Override
  public Operation get() {
    long index = issued++;
    int size = block.beats() * block.operands().size();
    if (index >= planned) {
      boolean typical = random.nextBoolean();
      return block.operation(
          Calculation.codes(size, i -> typical ? samples.typical(random) : samples.awkward(random)),
          typical);
    }
    if (exhaustive) {
      long[] codes = block.numbered(index);
      ArrayUtils.reverse(codes);
      return block.operation(codes, true);
    }
    return block.operation(
        Calculation.codes(
            size,
            i -> corners[(int) ((index + i * planned) % corners.length + i) % corners.length]),
        false);
  }
}
