package org.dithergen.data;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** A table of numbers in one file format, read a row at a time. */
interface Rows extends Closeable {
  /** The column names; empty if the file has none. */
  List<String> header();

  int columns();

  /** The number of rows, if the file states it. */
  OptionalLong count();

  /** Those of one row, where the file is an array of three dimensions or more. */
  default List<Integer> rowShape() {
    return List.of();
  }

  /** Moves to the next row, if there is one. */
  boolean advance() throws IOException;

  double value(int column);

  /** The cell as a whole number, with all its bits. */
  Code code(int column);

  /** Where a cell of the present row is, as a user would look for it. */
  String place(int column);

  /** What was passed over at the top, apart from a header that has served to find the columns. */
  default Optional<String> passedOver(boolean headerUsed) {
    return Optional.empty();
  }

  /** Once all rows are read, the first that was missing among them. */
  default Optional<String> gap() {
    return Optional.empty();
  }

  /**
   * Another way to read the file, which may be the one that was meant.
   *
   * @param anyWidth whether another number of columns would have done too
   */
  default Optional<String> doubt(boolean anyWidth) {
    return Optional.empty();
  }
}
