package org.dithergen.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleBiFunction;
import org.dithergen.text.Spelling;

/**
 * Draws grids of ratios over bits and lanes as SVG: green where pulses cost less, orange where
 * binary does.
 */
final class RegionMap {
  private static final int CELL = 36;
  private static final int ROW = 24;
  private static final int LEFT = 44;
  private static final int TOP = 46;
  private static final int HEAD = 40;
  private static final int FOOT = 44;

  private final List<Integer> widths;
  private final List<Integer> lanes;
  private final List<String> works = new ArrayList<>();
  private final List<String> measures = new ArrayList<>();
  private final StringBuilder body = new StringBuilder();

  RegionMap(List<Integer> widths, List<Integer> lanes) {
    this.widths = widths;
    this.lanes = lanes;
  }

  private int panelWidth() {
    return LEFT + widths.size() * CELL + 12;
  }

  private int panelHeight() {
    return HEAD + lanes.size() * ROW + FOOT;
  }

  private static int place(List<String> names, String name) {
    if (!names.contains(name)) {
      names.add(name);
    }
    return names.indexOf(name);
  }

  void panel(String work, String measure, ToDoubleBiFunction<Integer, Integer> ratio) {
    int left = LEFT + place(measures, measure) * panelWidth();
    int top = TOP + HEAD + place(works, work) * panelHeight();
    int middle = left + widths.size() * CELL / 2;
    text(middle, top - 24, work);
    text(middle, top - 8, measure);
    for (int row = 0; row < lanes.size(); row++) {
      int y = top + (lanes.size() - 1 - row) * ROW;
      text(left - 12, y + 16, String.valueOf(lanes.get(row)));
      for (int column = 0; column < widths.size(); column++) {
        double value = ratio.applyAsDouble(widths.get(column), lanes.get(row));
        body.append(
            String.format(
                Locale.ROOT,
                "<rect x='%d' y='%d' width='%d' height='%d' fill='%s' fill-opacity='%.2f' stroke='white'/>%n",
                left + column * CELL,
                y,
                CELL,
                ROW,
                value < 1 ? "#009e73" : "#d55e00",
                Math.min(0.8, 0.2 + 0.15 * Math.abs(Math.log(value)))));
        text(left + column * CELL + CELL / 2, y + 16, Spelling.number(value, 2));
      }
    }
    int bottom = top + lanes.size() * ROW;
    for (int column = 0; column < widths.size(); column++) {
      text(left + column * CELL + CELL / 2, bottom + 16, String.valueOf(widths.get(column)));
    }
    text(middle, bottom + 32, "bits");
    text(left - 22, top - 4, "lanes");
  }

  private void text(int x, int y, String words) {
    body.append("<text x='" + x + "' y='" + y + "'>" + words + "</text>\n");
  }

  String svg() {
    int width = measures.size() * panelWidth();
    text(
        width / 2,
        20,
        "The best pulse design's cost over the best binary design's, at equal error");
    text(width / 2, 36, "Below 1, in green, pulses win");
    return "<svg xmlns='http://www.w3.org/2000/svg' width='%s' height='%s' font-family='sans-serif' font-size='13' text-anchor='middle'>\n<rect width='100%%' height='100%%' fill='white'/>\n%s</svg>\n"
        .formatted(width, TOP + works.size() * panelHeight(), body);
  }
}
