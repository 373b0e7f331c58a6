package org.dithergen.text;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.text.StringEscapeUtils;

/** Lays out text in columns. */
public final class Table {
  private final List<List<String>> rows = new ArrayList<>();

  public Table row(Object... cells) {
    return row(Arrays.stream(cells).map(String::valueOf).toList());
  }

  public Table row(List<String> cells) {
    rows.add(cells);
    return this;
  }

  /** With the first row as the header. */
  public String markdown() {
    List<String> lines = new ArrayList<>();
    rows.forEach(
        row ->
            lines.add(
                row.stream()
                    .map(cell -> cell.replace("|", "\\|"))
                    .collect(joining(" | ", "| ", " |\n"))));
    lines.add(1, "|---".repeat(rows.get(0).size()) + "|\n");
    return String.join("", lines);
  }

  public String html() {
    StringBuilder text = new StringBuilder("<table>\n");
    for (int index = 0; index < rows.size(); index++) {
      String tag = index == 0 ? "th>" : "td>";
      text.append(
          rows.get(index).stream()
              .map(cell -> "<" + tag + StringEscapeUtils.escapeHtml4(cell) + "</" + tag)
              .collect(joining("", "<tr>", "</tr>\n")));
    }
    return text.append("</table>\n").toString();
  }

  @Override
  public String toString() {
    int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
    Arrays.setAll(
        widths,
        i ->
            rows.stream()
                .filter(row -> row.size() > i + 1)
                .mapToInt(row -> row.get(i).length() + 2)
                .max()
                .orElse(0));
    return rows.stream()
        .map(
            row ->
                IntStream.range(0, row.size())
                        .mapToObj(i -> StringUtils.rightPad(row.get(i), widths[i]))
                        .collect(joining())
                        .stripTrailing()
                    + "\n")
        .collect(joining());
  }
}
