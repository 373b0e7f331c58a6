package org.dithergen.data;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.lang3.StringUtils;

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
    try {
      BufferedInputStream in = Text.open(copy);
      try {
        if (startsWith(in, 0x1f, 0x8b)) {
          in = new BufferedInputStream(new GZIPInputStream(in, 1 << 16), 1 << 16);
        }
        return new NumberFile(file, range, rows(file, in, range), notes);
      } catch (IOException | InputException e) {
        in.close();
        throw e;
      }
    } catch (IOException e) {
      throw InputException.reading(file, e);
    }
  }

  private static Rows rows(Path file, BufferedInputStream in, Range range) throws IOException {
    if (NpyHeader.isAtTheStartOf(Text.peek(in, Long.BYTES))) {
      return new BinaryRows(file, in, ArrayHeader.npy(file, in), 1);
    }
    if (startsWith(in, 'P', 'K', 3, 4) || startsWith(in, 0xd0, 0xcf, 0x11, 0xe0)) {
      throw new InputException(
          file + ": this is a workbook or an archive; save the table as CSV or .npy");
    }
    if (startsWith(in, 0, 0) && !startsWith(in, 0, 0, 0xfe, 0xff)) {
      ArrayHeader header = ArrayHeader.idx(file, in);
      boolean pixels = header.type() == ArrayHeader.Type.U1 && range.high() <= 1;
      return new BinaryRows(file, in, header, pixels ? 255 : 1);
    }
    return new TextRows(file, Text.reader(in), range);
  }

  private static boolean startsWith(BufferedInputStream in, int... magic) throws IOException {
    byte[] start = Text.peek(in, magic.length);
    return start.length == magic.length
        && IntStream.range(0, magic.length).allMatch(i -> start[i] == (byte) magic[i]);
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
      List<double[]> all = new ArrayList<>();
      long most = limit / table.columns();
      boolean fits = table.rows.count().orElse(0) <= most;
      for (Iterator<double[]> each = table.iterator();
          fits && each.hasNext();
          fits = all.size() <= most) {
        all.add(each.next());
      }
      if (!fits) {
        throw new InputException(
            file + ": this matrix may have " + limit + " numbers and has more; split it");
      }
      return all.toArray(double[][]::new);
    }
  }

  public int columns() {
    return wanted.length;
  }

  /** The columns' names; empty if the file has none. */
  public List<String> header() {
    return rows.header();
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
              : "the header does not name the operands " + list + "; rename its columns");
    }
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

  private double[] next() {
    try {
      if (!rows.advance()) {
        if (read == 0) {
          throw new InputException(file + ": there are no numbers in it; give at least one row");
        }
        return new double[0];
      }
    } catch (IOException e) {
      throw InputException.reading(file, e);
    }
    double[] row = new double[wanted.length];
    for (int i = 0; i < row.length; i++) {
      row[i] = rows.value(wanted[i]);
      if (!range.holds(row[i])) {
        throw new InputException(
            file + ", " + rows.place(wanted[i]) + ": " + range.complaint(row[i]) + doubt());
      }
    }
    if (read++ == 0) {
      rows.passedOver(headerUsed).ifPresent(notes);
      rows.doubt(!selected).ifPresent(doubt -> notes.accept("note: " + file + ": " + doubt));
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
