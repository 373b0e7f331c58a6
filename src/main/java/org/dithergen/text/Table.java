package org.dithergen.text;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
    StringBuilder text = new StringBuilder();
    layOut(rows::stream, text::append);
    return text.toString();
  }

  /** Gives the lines of some rows one by one. It goes through the rows twice, and keeps none. */
  public static void layOut(Supplier<Stream<List<String>>> rows, Consumer<String> lines) {
    Map<Integer, Integer> widths = new HashMap<>();
    rows.get()
        .forEach(
            row ->
                IntStream.range(0, row.size() - 1)
                    .forEach(i -> widths.merge(i, row.get(i).length() + 2, Math::max)));
    rows.get()
        .map(
            row ->
                IntStream.range(0, row.size())
                        .mapToObj(i -> StringUtils.rightPad(row.get(i), widths.getOrDefault(i, 0)))
                        .collect(joining())
                        .stripTrailing()
                    + "\n")
        .forEachOrdered(lines);
  }
}
