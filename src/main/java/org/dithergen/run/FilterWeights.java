package org.dithergen.run;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.dithergen.catalog.Block;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.filter.FilterDefinition;
import org.dithergen.data.InputException;
import org.dithergen.data.NumberFile;
import org.dithergen.data.Range;
import org.dithergen.hdl.Shape;
import org.dithergen.signal.Stencil;
import org.dithergen.support.MappedIterator;

/** A user's weights for a filter or a convolution, in the order in which it loads them. */
public final class FilterWeights {
  private static final Range RANGE = new Range(-1, 1, "scale the weights down, and the results up");

  /**
   * A table with four columns may hold kernels of 4 x 4 in a stack, or one of 2 x 2 in each row.
   */
  private static final int AMBIGUOUS_COLUMNS = 4;

  private final String name;
  private final int columns;
  private final double[] values;

  /** Where the file states it: any input channels, and a kernel's rows and columns. */
  private final List<Integer> shape;

  private FilterWeights(String name, double[][] table, List<Integer> shape) {
    this.shape = shape;
    this.name = name;
    columns = table[0].length;
    values = Stream.of(table).flatMapToDouble(Arrays::stream).toArray();
  }

  public static FilterWeights read(Path path, Consumer<String> notes) {
    try (NumberFile file = NumberFile.open(path, RANGE, notes)) {
      return of(path, file, file.iterator());
    }
  }

  private static FilterWeights of(Path path, NumberFile file, Iterator<double[]> rows) {
    return new FilterWeights(
        path.toString(),
        file.all(rows, Stencil.MOST_WEIGHTS).toArray(double[][]::new),
        file.rowShape());
  }

  /** From the whole numbers on a port of this width. */
  public static FilterWeights readCodes(Path path, int bits, Consumer<String> notes) {
    try (NumberFile file = NumberFile.openCodes(path, notes)) {
      Iterator<double[]> rows =
          MappedIterator.of(
              file.codes(column -> Shape.signed(bits)),
              row ->
                  row.stream()
                      .mapToDouble(code -> Math.scalb(code.doubleValue(), 1 - bits))
                      .toArray());
      return of(path, file, rows);
    }
  }

  /** Numbers in [-1, 1], and what to call them. */
  public static FilterWeights of(String name, double... values) {
    return new FilterWeights(name, new double[][] {values}, List.of());
  }

  public String name() {
    return name;
  }

  /** The user's settings, with the sizes that the table's shape gives where they have none. */
  public Settings suited(Block block, Settings given) {
    if (!block.parameters().contains(FilterDefinition.KERNEL)) {
      if (columns > 1 && columns < values.length) {
        throw new InputException(
            "%s: there are %s rows of %s numbers; give a filter's weights as one row or one column"
                .formatted(name, values.length / columns, columns));
      }
      return given.orElse(FilterDefinition.TAPS, values.length);
    }
    int side =
        shape.isEmpty()
            ? Math.max(1, given.get(FilterDefinition.KERNEL).orElseGet(this::side))
            : statedSide(given);
    long area = (long) side * side;
    int inputs =
        given
            .get(FilterDefinition.IN_CHANNELS)
            .orElse(columns % area == 0 ? (int) (columns / area) : 1);
    return given
        .orElse(FilterDefinition.KERNEL, side)
        .orElse(FilterDefinition.IN_CHANNELS, inputs)
        .orElse(
            FilterDefinition.OUT_CHANNELS,
            (int) Math.max(1, values.length / area / Math.max(1, inputs)));
  }

  private int statedSide(Settings given) {
    int side = shape.get(shape.size() - 1);
    if (shape.size() > 3 || shape.get(shape.size() - 2) != side) {
      throw new InputException(
          name
              + ": its dimensions after the first are "
              + shape
              + "; save it by output channel, input channel, row and column, with square kernels");
    }
    int inputs = columns / side / side;
    if (given.get(FilterDefinition.KERNEL).orElse(side) != side
        || (shape.size() == 3
            && given.get(FilterDefinition.IN_CHANNELS).orElse(inputs) != inputs)) {
      throw new InputException(
          "%s: it has kernels of %s x %2$s for %s input channel(s); drop --kernel and --in-channels, or choose a design with those"
              .formatted(name, side, inputs));
    }
    return side;
  }

  private int side() {
    int rows = values.length / columns;
    int root = (int) Math.sqrt(columns);
    boolean stacked = columns <= Stencil.MOST_SIDE && rows % columns == 0;
    boolean flat = root * root == columns;
    if (stacked && (rows == columns || (columns > 1 && columns != AMBIGUOUS_COLUMNS))) {
      return columns;
    }
    if (flat && !stacked) {
      return root;
    }
    throw new InputException(
        "%s: %s row(s) of %s numbers do not show how large a kernel is; add --kernel K"
            .formatted(name, rows, columns));
  }

  /** The numbers, which must be as many as the block loads. */
  public double[] valuesFor(Stencil stencil) {
    if (values.length != stencil.weights()) {
      throw new InputException(
          "%s: there are %s weights, and the design takes %s; %s"
              .formatted(
                  name,
                  values.length,
                  stencil.weights(),
                  stencil.isOfPictures()
                      ? "give %1$s x %1$s for each of %2$s input and %3$s output channel(s), or change those"
                          .formatted(stencil.size(), stencil.inputs(), stencil.outputs())
                      : "give one for each tap, with zeros for those that are spare"));
    }
    return values.clone();
  }
}
