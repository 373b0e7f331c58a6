package org.dithergen.data;

import java.io.IOException;
import java.io.Reader;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;

/** The rows of a file for $readmemh: a line of words in hex, with comments after //. */
final class HexRows implements Rows {
  private static final Pattern WORD = Pattern.compile("(0[xX])?(\\p{XDigit}[\\p{XDigit}_]*)");

  private final Path file;
  private final Lines lines;
  private final int columns;
  private String[] words = {};
  private long number;
  private boolean ahead;

  HexRows(Path file, Reader reader) throws IOException {
    this.file = file;
    lines = new Lines(file, reader);
    ahead = next();
    columns = words.length;
    if (!ahead) {
      throw new InputException(file + ": there are no words in it; give at least one row");
    }
  }

  /** Nothing but its name tells such a file from one of decimal numbers. */
  static boolean isNamed(Path file) {
    return FileEnding.of(file).format().equals("hex");
  }

  private boolean next() throws IOException {
    for (Lines.Line line = lines.next(); line != null; line = lines.next()) {
      words = StringUtils.split(StringUtils.substringBefore(line.text(), "//"));
      number = line.number();
      if (words.length > 0) {
        IntStream.range(0, words.length).forEach(this::code);
        return true;
      }
    }
    return false;
  }

  @Override
  public List<String> header() {
    return List.of();
  }

  @Override
  public int columns() {
    return columns;
  }

  @Override
  public OptionalLong count() {
    return OptionalLong.empty();
  }

  @Override
  public boolean advance() throws IOException {
    boolean found = ahead || next();
    ahead = false;
    if (found && words.length != columns) {
      throw new InputException(
          "%s, line %s: this row has %s word(s) where the first has %s; make the rows equally long"
              .formatted(file, number, words.length, columns));
    }
    return found;
  }

  @Override
  public double value(int column) {
    return code(column).value().doubleValue();
  }

  @Override
  public Code code(int column) {
    Matcher word = WORD.matcher(words[column]);
    if (!word.matches()) {
      throw new InputException(
          "%s, %s: '%s' is not a word in hex; keep only such words, and comments after //"
              .formatted(file, place(column), StringUtils.abbreviate(words[column], 40)));
    }
    return new Code(new BigInteger(word.group(2).replace("_", ""), 16), true);
  }

  @Override
  public String place(int column) {
    return "line " + number + ", column " + (column + 1);
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }
}
