package org.dithergen.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.hdl.Shape;

/** The format that a file's name promises, for a table of numbers. */
public record OutputFormat(Kind kind, boolean gzipped) {
  /** Endings that promise a format which dithergen does not write. */
  private static final Pattern FOREIGN =
      Pattern.compile(
          "xls[xmb]?|ods|jsonl?|xml|ya?ml|html?|npz|mat|h5|hdf5?|nc|parquet|feather|arrow|pkl|pickle"
              + "|pth?|safetensors|idx\\d?(-ubyte)?|bin|wav|png|pdf|zip|tar|t?gz|bz2|xz|zst|lz4|7z");

  /** How rows are laid out. */
  public enum Kind {
    CSV,
    TSV,
    NPY,
    /** For $readmemh. It depends on the ports' widths, so the table comes in this form already. */
    HEX
  }

  /** Any name that promises nothing else gets CSV. */
  public static OutputFormat of(Path file) {
    FileEnding promised = FileEnding.of(file);
    String ending = promised.format();
    if (FOREIGN.matcher(ending).matches()) {
      throw new InputException(
          file
              + ": dithergen does not write "
              + (ending.matches("wav|png") ? "a table as ." : ".")
              + ending
              + "; end the name in .csv, .tsv, .npy or .hex, with or without .gz");
    }
    Kind kind =
        switch (ending) {
          case "npy" -> Kind.NPY;
          case "hex" -> Kind.HEX;
          case "tsv", "tab" -> Kind.TSV;
          default -> Kind.CSV;
        };
    return new OutputFormat(kind, promised.gzipped());
  }

  /**
   * Writes a table in this format.
   *
   * @param csv the table as plain numbers and commas
   * @param headed whether its first line names the columns; an array has no place for that
   * @param codes whether an array is to be of integers
   */
  public void convert(Path csv, boolean headed, boolean codes, Path target) throws IOException {
    try (OutputStream file = Files.newOutputStream(target);
        OutputStream out = new BufferedOutputStream(gzipped ? new GZIPOutputStream(file) : file)) {
      switch (kind) {
        case CSV, HEX -> Files.copy(csv, out);
        case TSV ->
            each(csv, 0, line -> out.write((line.replace(',', '\t') + "\n").getBytes(UTF_8)));
        case NPY -> array(csv, headed ? 1 : 0, codes, out);
      }
    }
  }

  private interface LineAction {
    void accept(String line) throws IOException;
  }

  private static void each(Path csv, int skipped, LineAction action) throws IOException {
    try (Stream<String> lines = Files.lines(csv)) {
      for (Iterator<String> rest = lines.skip(skipped).iterator(); rest.hasNext(); ) {
        action.accept(rest.next());
      }
    }
  }

  private static void array(Path csv, int skipped, boolean codes, OutputStream out)
      throws IOException {
    IntSummaryStatistics widths;
    try (Stream<String> lines = Files.lines(csv)) {
      widths =
          lines
              .skip(skipped)
              .mapToInt(line -> StringUtils.countMatches(line, ',') + 1)
              .summaryStatistics();
    }
    new NpyHeader(
            codes ? integers(csv, skipped) : "<f8",
            false,
            List.of(
                BigInteger.valueOf(widths.getCount()),
                BigInteger.valueOf(Math.max(0, widths.getMax()))))
        .write(out);
    each(
        csv,
        skipped,
        line -> {
          ByteBuffer row = ByteBuffer.allocate(Double.BYTES * widths.getMax());
          row.order(ByteOrder.LITTLE_ENDIAN);
          for (String cell : StringUtils.split(line, ',')) {
            row.putLong(
                codes
                    ? new BigInteger(cell).longValue()
                    : Double.doubleToRawLongBits(exactly(cell)));
          }
          out.write(row.array());
        });
  }

  /** NumPy's int64, unless only its uint64 holds all the codes. */
  private static String integers(Path csv, int skipped) throws IOException {
    List<Shape> holding =
        new ArrayList<>(List.of(Shape.signed(Long.SIZE), Shape.unsigned(Long.SIZE)));
    each(
        csv,
        skipped,
        line ->
            Stream.of(StringUtils.split(line, ','))
                .map(BigInteger::new)
                .forEach(code -> holding.removeIf(shape -> !shape.holds(code))));
    if (holding.isEmpty()) {
      throw new InputException(
          "these codes do not fit the 64-bit integers of a .npy file; write .csv or .hex");
    }
    return holding.get(0).isSigned() ? "<i8" : "<u8";
  }

  /** Only a count can be a whole number that is too long for a double. */
  private static double exactly(String cell) {
    double value = Double.parseDouble(cell.replace("inf", "Infinity").replace("nan", "NaN"));
    if (Double.isFinite(value)
        && Math.abs(value) >= 0x1p53
        && !cell.contains(".")
        && new BigDecimal(cell).compareTo(new BigDecimal(value)) != 0) {
      throw new InputException(
          "the count "
              + cell
              + " does not fit the 64-bit floats of a .npy file; write .csv or .tsv");
    }
    return value;
  }
}
