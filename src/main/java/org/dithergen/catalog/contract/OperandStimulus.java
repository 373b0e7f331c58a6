package org.dithergen.catalog.contract;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * Every combination of a calculation's operands if the run has room, or else corners; then random
 * ones.
 */
final class OperandStimulus implements Stimulus {
  /** One operation in this many has awkward operands in place of uniform ones. */
  private static final int AWKWARD_EVERY = 8;

  private final Calculation calculation;
  private final PortFormat[] formats;
  private final List<long[]> corners;
  private final SplittableRandom random;
  private final boolean exhaustive;

  /** How many are not random. */
  private final long planned;

  private long issued;

  OperandStimulus(Calculation calculation, SplittableRandom random, long count) {
    this.calculation = calculation;
    this.random = random;
    formats = calculation.operands().stream().map(Field::format).toArray(PortFormat[]::new);
    corners = Stream.of(formats).map(PortFormat::corners).toList();
    exhaustive = calculation.space() <= count;
    long first = corners.get(0).length;
    planned =
        exhaustive
            ? (long) calculation.space()
            : Math.min(count / 2, corners.size() == 1 ? first : first * first);
  }

  @Override
  public Operation get() {
    long index = issued++;
    if (index < planned) {
      return calculation.operation(
          exhaustive ? calculation.numbered(index) : corner(index), exhaustive);
    }
    boolean awkward = !exhaustive && random.nextInt(AWKWARD_EVERY) == 0;
    long[] codes = new long[formats.length];
    Arrays.setAll(codes, i -> awkward ? formats[i].awkward(random) : formats[i].uniform(random));
    return calculation.operation(codes, !awkward);
  }

  /** Equal operands come first; later rounds shift each operand against the one before it. */
  private long[] corner(long index) {
    int first = corners.get(0).length;
    long[] codes = new long[formats.length];
    Arrays.setAll(
        codes, i -> corners.get(i)[(int) ((index + i * (index / first)) % corners.get(i).length)]);
    return codes;
  }
}
