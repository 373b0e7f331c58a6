package org.dithergen.data;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.lang3.StringUtils;

/** What stands between the cells of a line. */
enum Separator {
  TAB('\t'),
  SEMICOLON(';'),
  BAR('|'),
  COMMA(','),
  SPACE(' '),
  /** One cell a line. */
  NONE('\n');

  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");
  private static final Pattern SPACED = Pattern.compile("[^\\s,] +[^\\s,]");
  private static final Pattern COMMAS_DIVIDE =
      Pattern.compile("\\.|, |,\\d*,|^,|[a-z],|,[a-z]", Pattern.CASE_INSENSITIVE);

  private final char symbol;

  Separator(char symbol) {
    this.symbol = symbol;
  }

  static Optional<Separator> named(char symbol) {
    return Arrays.stream(values()).filter(separator -> separator.symbol == symbol).findFirst();
  }

  /** The one that a line of numbers uses. A comma may be decimal, so any other wins over it. */
  static Separator of(String line) {
    String bare = QUOTED.matcher(line).replaceAll("0").strip();
    if (bare.contains(";") || bare.contains("|")) {
      return bare.contains(";") ? SEMICOLON : BAR;
    }
    if (bare.contains(",")
        && COMMAS_DIVIDE.matcher(bare.replaceAll(",\t", ", ")).find()
        && !bare.matches(".*[^\\s,] *\t.*")) {
      return COMMA;
    }
    if (bare.contains("\t")) {
      return TAB;
    }
    return SPACED.matcher(bare).find() ? SPACE : bare.contains(",") ? COMMA : NONE;
  }

  /** Whether the line stops inside a quoted cell. */
  static boolean endsInQuotes(String line) {
    return line.contains("\"") && parses(line + '"', line + '"') && !parses(line, line + '"');
  }

  /** Whether every quoted cell is closed, and nothing follows it in the cell. */
  static boolean isWellQuoted(String line) {
    return parses(line, line);
  }

  /** The separator is judged from the closed line, where those inside quotes do not count. */
  private static boolean parses(String line, String closed) {
    try (CSVParser parser = CSVParser.parse(line, of(closed).format().get())) {
      return parser.getRecords().size() == 1;
    } catch (IOException | UncheckedIOException malformed) {
      return false;
    }
  }

  private CSVFormat.Builder format() {
    return CSVFormat.DEFAULT
        .builder()
        .setDelimiter(this == NONE ? '\0' : symbol)
        .setIgnoreSurroundingSpaces(true);
  }

  /** The cells, trimmed and without their quotes. There is always one. */
  List<String> split(String line) {
    String text = this == SPACE ? StringUtils.normalizeSpace(line) : line;
    if (text.isEmpty()) {
      return new ArrayList<>(List.of(""));
    }
    List<String> cells =
        new ArrayList<>(Arrays.asList(StringUtils.splitPreserveAllTokens(text, symbol)));
    if (text.contains("\"")) {
      CSVFormat format = format().setLenientEof(true).setTrailingData(true).get();
      try (CSVParser parser = CSVParser.parse(text, format)) {
        cells = new ArrayList<>(parser.iterator().next().toList());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    cells.replaceAll(String::strip);
    return cells;
  }
}
