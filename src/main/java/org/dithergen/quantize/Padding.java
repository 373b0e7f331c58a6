package org.dithergen.quantize;

import org.apache.commons.math3.util.ArithmeticUtils;
import org.dithergen.data.tensor.Tensor;
import org.dithergen.rounding.Conversion;
import org.dithergen.rounding.RoundingPlan;

/**
 * Where a tensor's values lie among the samples that a design gets. In MX, each row is filled up
 * with zeros to whole blocks. The end is filled up too, so that the next tensor starts a new draw
 * group, or with channels a new pass over them.
 *
 * @param row the values of a row
 * @param paddedRow its samples
 * @param samples those of the whole tensor
 */
record Padding(long values, long row, long paddedRow, long samples) {
  /** After a design's last tensor, there is no next one to make way for. */
  static Padding of(Tensor tensor, Conversion block, boolean last) {
    long values = tensor.elements();
    long row = Math.max(1, block.scaling().isPresent() ? tensor.row() : values);
    long paddedRow = roundedUp(row, block.size());
    RoundingPlan plan = block.plan();
    long beats = block.period() == 1 || plan.channels() == 1 ? block.period() : plan.channels();
    return new Padding(
        values,
        row,
        paddedRow,
        roundedUp(
            values / row * paddedRow,
            last ? block.size() : ArithmeticUtils.lcm(beats * plan.lanes(), block.size())));
  }

  static long roundedUp(long count, long unit) {
    return (count + unit - 1) / unit * unit;
  }

  /** How many values lie before a sample. */
  long valuesBefore(long sample) {
    return Math.min(values, sample / paddedRow * row + Math.min(row, sample % paddedRow));
  }

  /** Takes values that lie side by side among the samples too. */
  interface Run {
    void accept(int firstValue, int firstSample, int count);
  }

  /** Goes through the runs among so many samples from the start, counting from there. */
  void forEachRun(long start, int count, Run action) {
    long before = valuesBefore(start);
    for (long sample = start; sample < start + count && valuesBefore(sample) < values; ) {
      long end = Math.min(start + count, roundedUp(sample + 1, paddedRow));
      action.accept(
          (int) (valuesBefore(sample) - before),
          (int) (sample - start),
          (int) (valuesBefore(end) - valuesBefore(sample)));
      sample = end;
    }
  }
}
