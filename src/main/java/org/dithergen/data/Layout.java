package org.dithergen.data;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How a text table is laid out, judged from its first lines.
 *
 * @param start the index of the first line of numbers
 * @param labels 1 if a first column numbers or names the rows, as pandas and R write it; else 0
 * @param width the cells of a line, labels included
 */
record Layout(Separator separator, int start, List<String> header, int labels, int width) {
  private static final Pattern NUMERIC =
      Pattern.compile(
          "[-+]?([.,]?\\d[^\\s]*|nan|inf(inity)?)|n/?a|null|#.*[!?A]", Pattern.CASE_INSENSITIVE);
  private static final Pattern WHOLE = Pattern.compile("[-+]?\\d*");

  /** A minus before 0, or a 0 before other digits, which no whole number is written with. */
  private static final String NO_PAIR = "-0,.*|.*,0\\d.*";

  private static final Pattern DECLARED = Pattern.compile("(?i)\"?sep=(.)\"?\\s*");

  static Layout of(List<Lines.Line> sample) {
    List<String> lines = sample.stream().map(Lines.Line::text).toList();
    Separator separator = separator(sample);
    List<List<String>> cells =
        sample.stream()
            .map(
                line ->
                    line.isComment() ? List.<String>of() : trimmed(separator.split(line.text())))
            .toList();
    int start = 0;
    while (start < cells.size()
        && !isData(cells, start, separator.split(lines.get(start)).size())) {
      start++;
    }
    if (start == cells.size()) {
      return new Layout(separator, start, List.of(), 0, 1);
    }
    List<String> first = cells.get(start);
    if (isCounting(first) && start + 1 < cells.size() && cells.get(start + 1).indexOf("0") == 0) {
      return new Layout(separator, start + 1, List.of(), 1, first.size());
    }
    String above = start == 0 ? "" : lines.get(start - 1).replaceFirst("^\\s*#", "");
    if (separator == Separator.COMMA && isOneColumn(sample, start, above)) {
      return new Layout(
          Separator.NONE, start, above.isEmpty() ? List.of() : Separator.NONE.split(above), 0, 1);
    }
    List<String> header = trimmed(separator.split(above));
    int next = start + 1 < cells.size() ? cells.get(start + 1).size() : 0;
    int raw = separator.split(lines.get(start)).size();
    // An empty cell at the end of the first row is a missing value if other lines fill that column.
    int width = Math.max(first.size(), Math.min(raw, Math.max(header.size(), next)));
    if (header.size() == width - 1
        && width > 1
        && hasRowLabels(sample.subList(start, sample.size()), separator)) {
      return new Layout(separator, start, header, 1, width);
    }
    if (header.size() != width) {
      return new Layout(separator, start, List.of(), 0, width);
    }
    int labels = header.get(0).isEmpty() ? 1 : 0;
    return new Layout(separator, start, header.subList(labels, width), labels, width);
  }

  static boolean declaresSeparator(Lines.Line line) {
    return DECLARED.matcher(line.text()).matches();
  }

  /** A declared separator, or else the one that most lines with numbers use. */
  private static Separator separator(List<Lines.Line> sample) {
    Matcher declared = DECLARED.matcher(sample.isEmpty() ? "" : sample.get(0).text());
    Optional<Separator> named =
        declared.matches() ? Separator.named(declared.group(1).charAt(0)) : Optional.empty();
    Map<Separator, Integer> votes = new EnumMap<>(Separator.class);
    for (Lines.Line line : sample) {
      Separator own = Separator.of(line.text());
      long numbers = own.split(line.text()).stream().filter(NUMERIC.asMatchPredicate()).count();
      // R quotes its row labels.
      boolean pure =
          numbers
              >= trimmed(own.split(line.text())).size()
                  - (line.text().strip().startsWith("\"") ? 1 : 0);
      // A row with no separator may just be short, or a number whose decimal comma it does not
      // need.
      if (!line.isComment()
          && numbers > 0
          && own != Separator.NONE
          && (pure || own != Separator.SPACE)) {
        votes.merge(own, pure ? 2 : 1, Integer::sum);
      }
    }
    return named.orElseGet(
        () ->
            votes.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(Separator.NONE));
  }

  /**
   * A line that mixes words and numbers is a title only if it is shaped neither like the row below
   * nor, with its empty cells, like a header above.
   */
  private static boolean isData(List<List<String>> cells, int index, int width) {
    List<String> line = cells.get(index);
    if (line.stream().noneMatch(NUMERIC.asMatchPredicate())) {
      return false;
    }
    if (line.stream().allMatch(NUMERIC.asMatchPredicate().or(String::isEmpty))
        || index + 1 == cells.size()) {
      return true;
    }
    List<String> below = cells.get(index + 1);
    List<String> above = index == 0 ? List.of() : cells.get(index - 1);
    boolean headed = above.size() == width && above.stream().noneMatch(NUMERIC.asMatchPredicate());
    return (below.size() == line.size() || (headed && below.size() <= width))
        && below.stream().anyMatch(NUMERIC.asMatchPredicate());
  }

  /** An empty cell and then 0, 1, 2...: the header that pandas gives unnamed columns. */
  private static boolean isCounting(List<String> cells) {
    return cells.get(0).isEmpty()
        && IntStream.range(1, cells.size())
            .allMatch(i -> cells.get(i).equals(String.valueOf(i - 1)));
  }

  /**
   * Whether the first row, as pandas counts out columns that have no names, is unlike the others.
   */
  boolean mayStartWithHeader(List<Lines.Line> rows) {
    List<List<String>> cells =
        rows.stream()
            .filter(row -> !row.isComment())
            .map(row -> separator.split(row.text()))
            .toList();
    return header.isEmpty()
        && labels == 0
        && cells.size() > 1
        && isCounting(Stream.concat(Stream.of(""), trimmed(cells.get(0)).stream()).toList())
        && (width > 2
            || cells.stream()
                .skip(1)
                .noneMatch(row -> row.stream().allMatch(WHOLE.asMatchPredicate())));
  }

  /**
   * Whether the rows start as R's do, whose header has no cell for the labels: with a word, with
   * the only cell in quotes, or in three columns or more with their own numbers.
   */
  private static boolean hasRowLabels(List<Lines.Line> lines, Separator separator) {
    List<String> rows =
        lines.stream().filter(line -> !line.isComment()).map(line -> line.text().strip()).toList();
    return IntStream.range(0, rows.size())
        .allMatch(
            i -> {
              List<String> cells = separator.split(rows.get(i));
              String label = cells.get(0);
              boolean quoted =
                  rows.get(i).startsWith("\"")
                      && !rows.get(i).endsWith("\"")
                      && !label.contains(",");
              boolean word = !label.isEmpty() && !NUMERIC.matcher(label).matches();
              boolean counted = cells.size() > 2 && label.equals(String.valueOf(i + 1));
              return quoted || (rows.size() > 1 && (word || counted));
            });
  }

  /**
   * Whether rows such as 0,5 are one number each. Some could not be two whole ones, or the line
   * above is too short for a title.
   */
  private static boolean isOneColumn(List<Lines.Line> sample, int start, String above) {
    return !above.contains(",")
        && hasDecimalCommas(sample, start)
        && (above.strip().matches("\"?\\w{1,2}\"?")
            || sample.stream()
                .skip(start)
                .anyMatch(
                    line ->
                        line.text()
                            .strip()
                            .matches(above.isBlank() ? NO_PAIR : NO_PAIR + "|[^,]*")));
  }

  /** Whether every row could be one number with a decimal comma. */
  static boolean hasDecimalCommas(List<Lines.Line> sample, int start) {
    return sample.stream()
        .skip(start)
        .allMatch(line -> line.text().strip().matches("[-+]?\\d+(,\\d+([eE][-+]?\\d+)?)?"));
  }

  private static List<String> trimmed(List<String> cells) {
    int end = cells.size();
    while (end > 0 && cells.get(end - 1).isEmpty()) {
      end--;
    }
    return cells.subList(0, end);
  }
}
