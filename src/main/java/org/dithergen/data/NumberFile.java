package org.dithergen.data;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.hdl.Shape;

/**
 * A user's table of numbers, read in constant memory: CSV or its kin, NumPy .npy or IDX, plain or
 * gzipped.
 */
public final class NumberFile implements AutoCloseable {
  /** The most columns of any table. */
  static final int MAX_COLUMNS = 1 << 16;

  private final Path file;
  private final Range range;
  private final Rows rows;
  private final Consumer<String> notes;
  private boolean headerUsed;
  private boolean selected;
  private String byPosition = "";

  /** The ranges of single selected columns, by their places. */
  private final Map<Integer, Range> ranges = new HashMap<>();

  private int marks;
  private int[] wanted;
  private long read;

  private NumberFile(Path file, Range range, Rows rows, Consumer<String> notes) {
    this.notes = notes;
    this.file = file;
    this.range = range;
    this.rows = rows;
    this.wanted = IntStream.range(0, rows.columns()).toArray();
  }

  /** The notes are told of any line that is not read as numbers, once the first row has been. */
  public static NumberFile open(Path file, Range range, Consumer<String> notes) {
    return open(file, file, range, notes);
  }

  /** The same, where a copy is read in place of the file that messages name. */
  public static NumberFile open(Path file, Path copy, Range range, Consumer<String> notes) {
    return open(InputFile.open(file, copy), range, notes);
  }

  /** The same of a file that is open, and is closed with the table. */
  public static NumberFile open(InputFile input, Range range, Consumer<String> notes) {
    if (HexRows.isNamed(input.name())) {
      notes.accept(
          "warning: " + input.name() + " is read as decimal numbers; only run --codes reads hex");
    }
    return open(input, range, false, notes);
  }

  /** For reading {@link #codes}. A name that ends in .hex says that they are in hex. */
  public static NumberFile openCodes(Path file, Consumer<String> notes) {
    return openCodes(InputFile.open(file), notes);
  }

  /** The same of a file that is open. */
  public static NumberFile openCodes(InputFile input, Consumer<String> notes) {
    return open(input, Range.ANY, HexRows.isNamed(input.name()), notes);
  }

  private static NumberFile open(
      InputFile input, Range range, boolean hex, Consumer<String> notes) {
    Path file = input.name();
    try {
      return new NumberFile(
          file,
          range,
          hex ? new HexRows(file, Text.reader(input.bytes())) : rows(input, range),
          notes);
    } catch (IOException e) {
      input.close();
      throw InputException.reading(file, e);
    } catch (InputException e) {
      input.close();
      throw e;
    }
  }

  private static Rows rows(InputFile input, Range range) throws IOException {
    Path file = input.name();
    BufferedInputStream in = input.bytes();
    if (NpyHeader.isAtTheStartOf(Text.peek(in, Long.BYTES))) {
      return new BinaryRows(file, in, ArrayHeader.npy(file, in), 1);
    }
    if (input.startsWith('P', 'K', 3, 4) || input.startsWith(0xd0, 0xcf, 0x11, 0xe0)) {
      throw new InputException(
          file + ": this is a workbook or an archive; save the table as CSV or .npy");
    }
    input.requireReadable();
    if (input.isWav() || input.isPng()) {
      throw new InputException(
          file
              + ": this is sound or a picture, and no table; shaper, rounder and fir read WAV, and frc and conv read PNG");
    }
    if (input.startsWith(0, 0) && !input.startsWith(0, 0, 0xfe, 0xff)) {
      ArrayHeader header = ArrayHeader.idx(file, in);
      boolean pixels = header.type() == ArrayHeader.Type.U1 && range.high() <= 1;
      return new BinaryRows(file, in, header, pixels ? 255 : 1);
    }
    return new TextRows(file, Text.reader(in), range);
  }

  /** A whole table of at most so many numbers. */
  public static double[][] matrix(Path file, Range range, int limit, Consumer<String> notes) {
    return matrix(file, List.of(), range, limit, notes);
  }

  /** The same of the columns that {@link #select} finds, if any are named. */
  public static double[][] matrix(
      Path file, List<String> names, Range range, int limit, Consumer<String> notes) {
    try (NumberFile table = open(file, range, notes)) {
      if (!names.isEmpty()) {
        table.select(names);
      }
      return table.all(table.iterator(), limit).toArray(double[][]::new);
    }
  }

  /** All of this file's rows, in whichever form, if they have at most so many numbers. */
  public <T> List<T> all(Iterator<T> each, int limit) {
    List<T> all = new ArrayList<>();
    long most = limit / columns();
    boolean fits = rows.count().orElse(0) <= most;
    for (; fits && each.hasNext(); fits = all.size() <= most) {
      all.add(each.next());
    }
    if (!fits) {
      throw new InputException(
          file + ": this matrix may have " + limit + " numbers and has more; split it");
    }
    return all;
  }

  public int columns() {
    return wanted.length;
  }

  /** The columns' names; empty if the file has none. */
  public List<String> header() {
    return rows.header();
  }

  /** The dimensions of one row, where the file is an array of three or more. */
  public List<Integer> rowShape() {
    return rows.rowShape();
  }

  /** An error about the table's shape. */
  public InputException misshapen(String problem) {
    return new InputException(
        file + ", " + rows.place(rows.columns() - 1) + ": " + problem + doubt());
  }

  private String doubt() {
    return rows.doubt(true).map(doubt -> " (" + doubt + ")").orElse("");
  }

  /** Keeps these columns: by name where the header has them, and otherwise in the file's order. */
  public void select(List<String> names) {
    selected = true;
    int[] found = names.stream().mapToInt(name -> find(name, names)).toArray();
    if (Arrays.stream(found).allMatch(index -> index >= 0)) {
      wanted = found;
      headerUsed = true;
    } else if (rows.columns() != names.size()
        || IntStream.range(0, found.length).anyMatch(i -> found[i] >= 0 && found[i] != i)) {
      String list = StringUtils.abbreviate(String.join(", ", names), 60);
      throw misshapen(
          rows.header().isEmpty()
              ? "there are %s column(s) for the %s operand(s) %s; give each one column, or name the columns in a header"
                  .formatted(rows.columns(), names.size(), list)
              : "the header does not name the operands "
                  + list
                  + "; give it a column of each name");
    } else if (names.size() > 1 && !rows.header().isEmpty()) {
      byPosition =
          "; the columns were taken in the order "
              + StringUtils.abbreviateMiddle(String.join(", ", names), "...", 60);
    }
  }

  /** The same, and then columns of 0 and 1 if the file has them. Returns whether it does. */
  public boolean select(List<String> names, List<String> optional) {
    List<String> all = Stream.concat(names.stream(), optional.stream()).toList();
    boolean marked =
        optional.stream().anyMatch(mark -> find(mark, all) >= 0)
            || (rows.columns() == all.size()
                && names.stream().allMatch(name -> find(name, all) < 0));
    marks = marked ? optional.size() : 0;
    select(marked ? all : names);
    return marked;
  }

  /** Holds the selected column at a place to a range of its own. */
  public void limit(int place, Range own) {
    ranges.put(place, own);
  }

  private int find(String name, List<String> names) {
    boolean caseMatters =
        rows.header().contains(name) || names.stream().filter(name::equalsIgnoreCase).count() > 1;
    int[] matches =
        IntStream.range(0, rows.header().size())
            .filter(
                i ->
                    caseMatters
                        ? name.equals(rows.header().get(i))
                        : name.equalsIgnoreCase(rows.header().get(i)))
            .toArray();
    if (matches.length > 1) {
      throw new InputException(file + ": two columns are named " + name + "; rename one");
    }
    return matches.length == 0 ? -1 : matches[0];
  }

  /** The rows not yet read. Each is checked as it is read. */
  public Iterator<double[]> iterator() {
    return Stream.generate(this::next).takeWhile(row -> row.length > 0).iterator();
  }

  /** The same as one run of numbers, row after row. */
  public PrimitiveIterator.OfDouble numbers() {
    return Stream.generate(this::next)
        .takeWhile(row -> row.length > 0)
        .flatMapToDouble(Arrays::stream)
        .iterator();
  }

  /** The rows as whole numbers, each of which must fit the shape of its column. */
  public Iterator<List<BigInteger>> codes(IntFunction<Shape> shapes) {
    return Stream.generate(
            () ->
                advance()
                    ? noted(
                        IntStream.range(0, columns())
                            .mapToObj(i -> code(wanted[i], shapes.apply(i)))
                            .toList(),
                        false)
                    : List.<BigInteger>of())
        .takeWhile(row -> !row.isEmpty())
        .iterator();
  }

  private BigInteger code(int column, Shape shape) {
    Code code = rows.code(column);
    return code.on(shape).orElseThrow(() -> error(column, code.complaint(shape)));
  }

  private InputException error(int column, String problem) {
    return new InputException(file + ", " + rows.place(column) + ": " + problem + doubt());
  }

  private boolean advance() {
    try {
      boolean found = rows.advance();
      if (!found && read == 0) {
        throw new InputException(file + ": there are no numbers in it; give at least one row");
      }
      if (!found) {
        rows.gap().ifPresent(gap -> notes.accept("note: " + file + ": " + gap));
      }
      return found;
    } catch (IOException e) {
      throw InputException.reading(file, e);
    }
  }

  private double[] next() {
    if (!advance()) {
      return new double[0];
    }
    double[] row = new double[wanted.length];
    for (int i = 0; i < row.length; i++) {
      boolean isMark = i >= row.length - marks;
      row[i] = isMark ? code(wanted[i], Shape.unsigned(1)).doubleValue() : rows.value(wanted[i]);
      Range own = ranges.isEmpty() ? range : ranges.getOrDefault(i, range);
      if (!isMark && !own.holds(row[i])) {
        throw error(wanted[i], own.complaint(row[i]));
      }
    }
    return noted(row, true);
  }

  /** Once the first row has proved sound, tells what was passed over. */
  private <T> T noted(T row, boolean mayHaveFractions) {
    if (read++ == 0) {
      rows.passedOver(headerUsed).map(note -> note + byPosition).ifPresent(notes);
      rows.doubt(mayHaveFractions && !selected)
          .ifPresent(doubt -> notes.accept("note: " + file + ": " + doubt));
    }
    return row;
  }

  @Override
  public void close() {
    try {
      rows.close();
    } catch (IOException e) {
      throw InputException.reading(file, e);
    }
  }
}
