package org.dithergen.quantize;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.dithergen.data.tensor.Tensor;
import org.dithergen.rounding.Conversion;
import org.dithergen.rounding.RoundingPlan;

/**
 * Where a tensor's values lie among the samples that a design gets. Zeros fill up each scale group
 * that the tensor's edge cuts short. The end is filled up too, so that the next tensor starts a new
 * draw group, or with channels a new pass over them.
 *
 * <p>Scale groups of several rows come tile by tile, and so do their values: see {@link Bands}.
 *
 * @param groups the scale groups; without any, the tensor is one row of them, each as long as a
 *     beat
 * @param size the samples of each
 * @param samples those of the whole tensor
 */
record Layout(TileGrid groups, int size, long samples) {
  /** Takes values that lie side by side among the samples too. */
  interface Run {
    void accept(int firstValue, int firstSample, int count) throws IOException;
  }

  /** The end need not be filled up if no tensor follows, or if each value has a channel. */
  static Layout of(
      Tensor tensor, Optional<Tile> scaleGroup, Conversion conversion, boolean fillsUp) {
    long values = tensor.elements();
    TileGrid groups =
        scaleGroup
            .map(tile -> TileGrid.of(tensor, tile))
            .orElseGet(
                () ->
                    new TileGrid(
                        values,
                        1,
                        Math.max(1, values),
                        1,
                        conversion.size(),
                        List.of(TileGrid.covering(values, conversion.size()))));
    RoundingPlan plan = conversion.plan();
    long beats =
        conversion.period() == 1 || plan.channels() == 1 ? conversion.period() : plan.channels();
    long unit =
        fillsUp ? ArithmeticUtils.lcm(beats * plan.lanes(), conversion.size()) : conversion.size();
    return new Layout(
        groups,
        conversion.size(),
        TileGrid.covering(groups.tiles() * conversion.size(), unit) * unit);
  }

  long values() {
    return groups.values();
  }

  /** How many values lie before a sample that starts a group. */
  long valuesBefore(long sample) {
    long group = sample / size;
    long band = group / groups.across();
    long row = band / groups.down() * groups.rows() + band % groups.down() * groups.high();
    return Math.min(
        values(),
        row * groups.columns() + height(group) * (group % groups.across() * groups.wide()));
  }

  private long height(long group) {
    return Math.min(
        groups.high(), groups.rows() - group / groups.across() % groups.down() * groups.high());
  }

  /** Goes through the runs among so many samples from the start, counting from there. */
  void forEachRun(long start, int count, Run action) throws IOException {
    long end = Math.min(groups.tiles(), (start + count) / size);
    int value = 0;
    for (long group = start / size; group < end; ) {
      int sample = (int) (group * size - start);
      long columnsLeft = groups.columns() - group % groups.across() * groups.wide();
      // Groups of one row lie side by side, up to the end of the tensor's row.
      long together =
          size == groups.wide()
              ? Math.min(end - group, groups.across() - group % groups.across())
              : 1;
      int run = (int) Math.min(columnsLeft, together * groups.wide());
      for (int row = 0, rows = (int) height(group); row < rows; row++, value += run) {
        action.accept(value, sample + row * (int) groups.wide(), run);
      }
      group += together;
    }
  }
}
