package org.dithergen.study;

import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.dithergen.data.Decimal;

/**
 * The data of one figure.
 *
 * @param name the stem of its SVG and CSV files
 * @param isScatter whether each series is a lone point, and all are to be seen on one plane
 */
public record Plot(
    String name, String title, Axis x, Axis y, List<Series> series, boolean isScatter) {
  /** One of curves. */
  public Plot(String name, String title, Axis x, Axis y, List<Series> series) {
    this(name, title, x, y, series, false);
  }

  /** How an axis is divided. */
  public enum Scale {
    LINEAR,
    WHOLE,
    LOG_2,
    LOG_10
  }

  /** The label names the unit too. */
  public record Axis(String label, Scale scale) {}

  /** One measurement on a line. */
  public record Point(double x, Estimate y) {}

  /**
   * One line.
   *
   * @param scheme decides the colour
   * @param measured false for theory and bounds, which are dashed
   */
  public record Series(String scheme, String label, boolean measured, List<Point> points) {
    public static Series measured(String scheme, List<Point> points) {
      return new Series(scheme, scheme, true, points);
    }
  }

  public String csv() {
    StringBuilder text =
        new StringBuilder(
            CSVFormat.DEFAULT.format("series", x.label, y.label, "95% low", "95% high") + "\n");
    for (Series line : series) {
      for (Point point : line.points) {
        if (Double.isFinite(point.y.value())) {
          text.append(
                  CSVFormat.DEFAULT.format(
                      line.label,
                      Decimal.of(point.x),
                      Decimal.of(point.y.value()),
                      Decimal.of(point.y.low()),
                      Decimal.of(point.y.high())))
              .append('\n');
        }
      }
    }
    return text.toString();
  }
}
