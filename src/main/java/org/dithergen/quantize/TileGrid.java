package org.dithergen.quantize;

import java.util.ArrayList;
import java.util.List;
import org.dithergen.data.InputException;
import org.dithergen.data.tensor.Tensor;
import org.dithergen.text.Spelling;

/**
 * The tiles of one tensor, which is a stack of matrices. Those at a matrix's right and lower edges
 * are cut short. Tiles are numbered as values are, with the last axis fastest.
 *
 * @param rows of a matrix
 * @param high the rows of a whole tile
 * @param shape that of a tensor with one element for each tile
 */
record TileGrid(long values, long rows, long columns, long high, long wide, List<Long> shape) {
  /** The most tiles side by side, where a tile has several rows. */
  private static final int MOST_ACROSS = 1 << 20;

  static TileGrid of(Tensor tensor, Tile tile) {
    long values = tensor.elements();
    if (tile.equals(Tile.TENSOR)) {
      return new TileGrid(values, 1, Math.max(1, values), 1, Math.max(1, values), List.of());
    }
    List<Long> shape = new ArrayList<>(tensor.shape().isEmpty() ? List.of(1L) : tensor.shape());
    int last = shape.size() - 1;
    long rows = last == 0 ? 1 : Math.max(1, shape.get(last - 1));
    long columns = Math.max(1, tensor.row());
    long wide = tile.columns() == 0 ? columns : tile.columns();
    shape.set(last, covering(shape.get(last), wide));
    if (last > 0) {
      shape.set(last - 1, covering(shape.get(last - 1), tile.rows()));
    }
    TileGrid grid =
        new TileGrid(values, rows, columns, Math.min(rows, tile.rows()), wide, List.copyOf(shape));
    if (grid.high > 1 && grid.across() > MOST_ACROSS) {
      throw new InputException(
          "the tensor %s would have %s tiles of %s side by side, and may have %s; choose wider ones, or --exclude it"
              .formatted(Spelling.quoted(tensor.name()), grid.across(), tile, MOST_ACROSS));
    }
    return grid;
  }

  /** How many units it takes to cover a count. */
  static long covering(long count, long unit) {
    return (count + unit - 1) / unit;
  }

  long across() {
    return covering(columns, wide);
  }

  long down() {
    return covering(rows, high);
  }

  long tiles() {
    return shape.stream().reduce(1L, (a, b) -> a * b);
  }

  /** The tiles that are open at once as the values go by: a row of them, or else one. */
  int band() {
    return high > 1 ? (int) across() : 1;
  }

  /** The place in its band of the tile that a value is in. */
  int inBand(long value) {
    return high > 1 ? (int) (value % columns / wide) : 0;
  }

  /** Whether a value is the first of its band. */
  boolean startsBand(long value) {
    return high > 1
        ? value % columns == 0 && value / columns % rows % high == 0
        : value % columns % wide == 0;
  }

  /** How many values, from this one on, follow each other in its tile. */
  long run(long value) {
    long column = value % columns;
    return Math.min(columns - column, wide - column % wide);
  }
}
