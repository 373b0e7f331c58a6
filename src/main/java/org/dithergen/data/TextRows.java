package org.dithergen.data;

import java.io.IOException;
import java.io.Reader;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/** The rows of a CSV file or one of its kin. */
final class TextRows implements Rows {
  private static final int SAMPLE_LINES = 100;
  private static final int SAMPLE_CHARACTERS = 1 << 16;
  private static final Pattern SPECIAL =
      Pattern.compile("([-+]?)(?:(nan)|inf(?:inity)?)", Pattern.CASE_INSENSITIVE);

  private static final Pattern HEX = Pattern.compile("0[xX]\\p{XDigit}+");

  private final Path file;
  private final Lines lines;
  private final Range range;
  private final Layout layout;
  private final Preamble preamble;
  private final Deque<Lines.Line> ahead;
  private final DecimalMarks marks;
  private final boolean mayBeOneColumn;
  private final Optional<String> countedRow;
  private List<String> cells = List.of();
  private long number;
  private Optional<String> emptyRow = Optional.empty();

  TextRows(Path file, Reader reader, Range range) throws IOException {
    this.file = file;
    this.lines = new Lines(file, reader);
    this.range = range;
    List<Lines.Line> sample = new ArrayList<>();
    int characters = 0;
    while (sample.size() < SAMPLE_LINES && (characters < SAMPLE_CHARACTERS || sample.size() < 5)) {
      Lines.Line line = lines.next();
      if (line == null) {
        break;
      }
      if (line.isComment() && !sample.isEmpty() && sample.get(sample.size() - 1).isComment()) {
        sample.remove(sample.size() - 1);
      }
      sample.add(line);
      characters += line.text().length();
    }
    // A comment counts only where it is the header, as numpy.savetxt writes one.
    Layout withComments = Layout.of(sample);
    Lines.Line named =
        withComments.header().isEmpty() ? null : sample.get(withComments.start() - 1);
    sample.removeIf(line -> line.isComment() && !line.equals(named));
    layout = Layout.of(sample);
    ahead = new ArrayDeque<>(sample.subList(layout.start(), sample.size()));
    if (ahead.isEmpty()) {
      throw new InputException(
          file
              + ": there are no numbers in its first "
              + SAMPLE_LINES
              + " lines; give at least one row");
    }
    preamble = new Preamble(file, sample, layout);
    number = ahead.getFirst().number();
    mayBeOneColumn =
        layout.separator() == Separator.COMMA
            && layout.header().isEmpty()
            && Layout.hasDecimalCommas(sample, layout.start());
    countedRow =
        Optional.of(ahead.getFirst().text())
            .filter(unused -> layout.mayStartWithHeader(List.copyOf(ahead)))
            .map(Preamble::shown);
    marks = new DecimalMarks(range, layout.separator());
    ahead.stream()
        .flatMap(line -> layout.separator().split(line.text()).stream().skip(layout.labels()))
        .filter(DecimalMarks::isNumber)
        .forEach(marks::see);
    if (layout.width() > NumberFile.MAX_COLUMNS) {
      throw error(
          layout.width() - 1, "a table may have " + NumberFile.MAX_COLUMNS + " columns; split it");
    }
  }

  @Override
  public List<String> header() {
    return layout.header();
  }

  @Override
  public int columns() {
    return layout.width() - layout.labels();
  }

  @Override
  public OptionalLong count() {
    return OptionalLong.empty();
  }

  @Override
  public boolean advance() throws IOException {
    Lines.Line line;
    do {
      line = ahead.isEmpty() ? lines.next() : ahead.remove();
    } while (line != null && line.isComment());
    if (line == null) {
      return false;
    }
    // In a single column, an empty cell is saved as a blank line.
    boolean afterGap = line.afterEmptyRow() || (line.afterBlank() && layout.width() == 1);
    if (afterGap && !cells.isEmpty() && emptyRow.isEmpty()) {
      emptyRow =
          Optional.of("above line " + line.number() + ", a row of empty cells was passed over");
    }
    number = line.number();
    cells = layout.separator().split(line.text());
    if (cells.size() < layout.width()
        || cells.stream().skip(layout.width()).anyMatch(cell -> !cell.isEmpty())) {
      throw error(
          Math.min(cells.size(), layout.width()) - layout.labels(),
          "this row has "
              + cells.size()
              + " cell(s) where the first has "
              + layout.width()
              + "; make the rows equally long"
              + doubt(true).map(doubt -> " (" + doubt + ")").orElse(""));
    }
    return true;
  }

  @Override
  public double value(int column) {
    String cell = cells.get(column + layout.labels());
    if (!DecimalMarks.isNumber(cell)) {
      Matcher special = SPECIAL.matcher(cell);
      if (range.specials() && special.matches()) {
        return Math.copySign(
            special.group(2) == null ? Double.POSITIVE_INFINITY : Double.NaN,
            special.group(1).equals("-") ? -1 : 1);
      }
      throw error(
          column,
          cell.isEmpty()
              ? "the cell is empty; put a number in it"
              : "'"
                  + StringUtils.abbreviate(cell, 40)
                  + "' is not a plain number; write one such as 0.25");
    }
    return marks.read(cell, problem -> error(column, problem));
  }

  @Override
  public Code code(int column) {
    String cell = cells.get(column + layout.labels());
    if (HEX.matcher(cell).matches()) {
      return new Code(new BigInteger(cell.substring(2), 16), true);
    }
    if (!DecimalMarks.isNumber(cell)) {
      throw error(
          column,
          cell.isEmpty() ? "the cell is empty; put a code in it" : Code.notWhole("'" + cell + "'"));
    }
    return new Code(marks.whole(cell, problem -> error(column, problem)), false);
  }

  @Override
  public String place(int column) {
    return "line " + number + ", column " + (column + layout.labels() + 1);
  }

  @Override
  public Optional<String> passedOver(boolean headerUsed) {
    return preamble.note(headerUsed);
  }

  @Override
  public Optional<String> gap() {
    return emptyRow;
  }

  @Override
  public Optional<String> doubt(boolean anyWidth) {
    return countedRow
        .map(
            row ->
                "'"
                    + row
                    + "' was read as numbers; if it is the header that pandas writes, delete it, or save with header=False")
        .or(
            () ->
                Optional.of("commas were read as separators; if they mark decimals, write points")
                    .filter(unused -> mayBeOneColumn && anyWidth));
  }

  private InputException error(int column, String problem) {
    return new InputException(file + ", " + place(column) + ": " + problem);
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }
}
