package org.dithergen.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.ErrorTally;

/**
 * Tallies a study's errors, for each result at each operand set. A trial's error is the mean over
 * its beats.
 */
final class TrialSums {
  private final Calculation block;
  private final Iterator<long[]> sets;
  private final int repeats;
  private final List<ErrorTally> tallies = new ArrayList<>();
  private final DoubleStream.Builder least = DoubleStream.builder();
  private final double[] sums;
  private Calculation.Errors errors = (row, place) -> 0;
  private int trialsLeft;
  private int beats;

  /** For so many trials at each of these sets in turn. */
  TrialSums(Calculation block, List<long[]> sets, int repeats) {
    this.block = block;
    this.sets = sets.iterator();
    this.repeats = repeats;
    sums = new double[block.results().size()];
  }

  /** Takes the next operation's outputs. */
  void accept(long[] outputs) {
    for (int beat = 0; beat < block.beats(); beat++) {
      long[] row = block.row(outputs, beat);
      if (trialsLeft == 0) {
        start(sets.next(), row);
      }
      for (int place = 0; place < sums.length; place++) {
        sums[place] += errors.of(row, place);
      }
      if (++beats == block.samplesPerTrial()) {
        endTrial();
      }
    }
  }

  private void start(long[] codes, long[] row) {
    trialsLeft = repeats;
    errors = block.errorsAt(codes);
    double[] exact = block.exactValues(codes);
    Arrays.stream(sums).forEach(unused -> tallies.add(new ErrorTally()));
    least.add(
        IntStream.range(0, sums.length)
            .mapToDouble(
                place -> {
                  // A mean can only be a multiple of this, and any one result is such a multiple.
                  double step =
                      block.result().step(exact[place] / block.scale(row))
                          * block.scale(row)
                          / block.samplesPerTrial();
                  double fraction = Math.abs(errors.of(row, place)) / step % 1;
                  return fraction * (1 - fraction) * step * step;
                })
            .average()
            .orElseThrow());
  }

  private void endTrial() {
    for (int place = 0; place < sums.length; place++) {
      tallies.get(tallies.size() - sums.length + place).add(sums[place] / beats);
      sums[place] = 0;
    }
    beats = 0;
    trialsLeft--;
  }

  List<ErrorTally> tallies() {
    return tallies;
  }

  /** For each operand set, the least mean squared error that an unbiased scheme can have. */
  double[] leastErrors() {
    return least.build().toArray();
  }
}
