package org.dithergen.study;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Rectangle;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.io.StringWriter;
import java.text.FieldPosition;
import java.text.NumberFormat;
import java.text.ParsePosition;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.text.Spelling;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.CombinedDomainXYPlot;
import org.jfree.chart.plot.SeriesRenderingOrder;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYErrorRenderer;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.chart.util.ShapeUtils;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;
import org.w3c.dom.Element;

/**
 * Draws a plot as SVG with JFreeChart. Curves that coincide all stay visible, since each is thinner
 * than the one below it, or dotted, and has a hollow mark of its own. A plot with many is parted
 * into panels with the same axes.
 */
final class Chart {
  private static final int WIDTH = 680;
  private static final int HEIGHT = 460;

  /** A line with more points has neither marks nor error bars, which would hide it. */
  private static final int MOST_MARKED = 64;

  /** The most measured curves in one panel. */
  private static final int MOST_CURVES = 4;

  private static final int PANEL_HEIGHT = 300;
  private static final int LEGEND_LINE = 12;

  private static final List<Shape> MARKS =
      List.of(
          new Ellipse2D.Double(-6, -6, 12, 12),
          new Rectangle2D.Double(-4, -4, 8, 8),
          ShapeUtils.createDiamond(4),
          ShapeUtils.createUpTriangle(3));

  private static final Font TEXT = new Font(Font.SANS_SERIF, Font.PLAIN, 13);

  /**
   * Colours that stay apart for colour-blind readers. Nearest rounding is the deterministic scheme.
   */
  private static final Map<String, Integer> COLOURS =
      Map.ofEntries(
          Map.entry("stochastic", 0xd55e00),
          Map.entry("deterministic", 0xe69f00),
          Map.entry("nearest", 0xe69f00),
          Map.entry("dither", 0x0072b2),
          Map.entry("systematic", 0x009e73),
          Map.entry("sobol", 0xcc79a7),
          Map.entry("feedback", 0xcc79a7),
          Map.entry("nearest-even", 0x999999),
          Map.entry("toward-zero", 0x882255),
          Map.entry("dither, shuffled", 0x56b4e9),
          Map.entry("dither, nested", 0x332288),
          Map.entry("truncation", 0x999999),
          Map.entry("shaper", 0x0072b2),
          Map.entry("frc", 0x0072b2),
          Map.entry("systematic, nested", 0x999933),
          Map.entry("systematic, shuffled", 0x000000));

  private static final List<Integer> PALETTE =
      List.of(
          0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x000000, 0x56b4e9, 0x882255, 0x999933,
          0x999999);

  private Chart() {}

  static String svg(Plot plot) {
    List<XYPlot> panels =
        (plot.isScatter() ? List.of(plot.series()) : panels(plot.series()))
            .stream().map(series -> panel(plot, series)).toList();
    CombinedDomainXYPlot all = new CombinedDomainXYPlot(axis(plot.x()));
    all.setGap(24);
    panels.forEach(all::add);
    panels.stream()
        .map(panel -> panel.getDataRange(panel.getRangeAxis()))
        .filter(Objects::nonNull)
        .reduce(org.jfree.data.Range::combine)
        .ifPresent(span -> panels.forEach(panel -> fit(panel.getRangeAxis(), span)));
    JFreeChart chart = new JFreeChart(plot.title(), TEXT.deriveFont(Font.BOLD, 15), all, true);
    chart.setBackgroundPaint(Color.WHITE);
    chart.setPadding(new RectangleInsets(6, 4, 4, 16));
    chart.getLegend().setItemFont(TEXT);
    chart.getLegend().setItemLabelPadding(new RectangleInsets(2, 4, 2, 12));
    return render(
        chart,
        HEIGHT
            + (panels.size() - 1) * PANEL_HEIGHT
            + (plot.isScatter() ? plot.series().size() * LEGEND_LINE : 0));
  }

  /**
   * The curves of each panel. A scheme's theory follows its measurement, and a curve of no measured
   * scheme is in the first.
   */
  static List<List<Plot.Series>> panels(List<Plot.Series> all) {
    List<Plot.Series> measured = all.stream().filter(Plot.Series::measured).toList();
    int count = Math.max(1, (measured.size() + MOST_CURVES - 1) / MOST_CURVES);
    List<String> schemes = measured.stream().map(Plot.Series::scheme).toList();
    ToIntFunction<Plot.Series> panel =
        series ->
            Math.max(
                    0,
                    series.measured() ? measured.indexOf(series) : schemes.indexOf(series.scheme()))
                * count
                / Math.max(1, measured.size());
    return IntStream.range(0, count)
        .mapToObj(
            index ->
                Stream.concat(measured.stream(), all.stream().filter(series -> !series.measured()))
                    .filter(series -> panel.applyAsInt(series) == index)
                    .toList())
        .toList();
  }

  private static void fit(ValueAxis axis, org.jfree.data.Range span) {
    if (axis instanceof LogAxis) {
      // Whole decades, so that even a flat line has two labelled ticks around it.
      axis.setRange(
          0.999 * Math.pow(10, Math.floor(Math.log10(span.getLowerBound()))),
          1.001 * Math.pow(10, Math.floor(Math.log10(span.getUpperBound())) + 1));
    } else if (span.getLength() > 0) {
      axis.setRangeWithMargins(span);
    }
  }

  private static XYPlot panel(Plot plot, List<Plot.Series> curves) {
    YIntervalSeriesCollection data = new YIntervalSeriesCollection();
    XYErrorRenderer lines = new XYErrorRenderer();
    lines.setDrawXError(false);
    lines.setDrawYError(curves.stream().anyMatch(series -> series.points().size() <= MOST_MARKED));
    lines.setDefaultLinesVisible(true);
    lines.setDrawSeriesLineAsPath(true);
    lines.setErrorStroke(new BasicStroke(1));
    double floor = plot.y().scale() == Plot.Scale.LOG_10 ? 0 : Double.NEGATIVE_INFINITY;
    int measured = (int) curves.stream().filter(Plot.Series::measured).count();
    for (Plot.Series series : curves) {
      YIntervalSeries points = new YIntervalSeries(series.label());
      boolean dense = series.points().size() > MOST_MARKED;
      series.points().stream()
          .map(
              point -> dense ? new Plot.Point(point.x(), Estimate.exact(point.y().value())) : point)
          .filter(point -> point.y().value() > floor)
          .forEach(
              point ->
                  points.add(
                      point.x(),
                      point.y().value(),
                      point.y().low() > floor ? point.y().low() : point.y().value(),
                      point.y().high()));
      if (!points.isEmpty()) {
        style(lines, data.getSeriesCount(), series, measured - 1 - curves.indexOf(series));
        if (plot.isScatter()) {
          scatter(lines, data.getSeriesCount(), series, curves);
        }
        data.addSeries(points);
      }
    }
    XYPlot area = new XYPlot(data, null, axis(plot.y()), lines);
    area.setSeriesRenderingOrder(SeriesRenderingOrder.FORWARD);
    area.setDomainGridlinePaint(new Color(0xdddddd));
    area.setRangeGridlinePaint(new Color(0xdddddd));
    area.setNoDataMessage("Every value is zero or unknown.");
    return area;
  }

  /** Given how many measured curves are drawn over it. */
  private static void style(XYErrorRenderer lines, int index, Plot.Series series, int above) {
    Color colour =
        new Color(
            COLOURS.getOrDefault(StringUtils.substringBefore(series.scheme(), " ("), 0x333333));
    lines.setSeriesPaint(index, series.measured() ? colour : colour.darker().darker());
    lines.setSeriesShapesVisible(index, series.measured() && series.points().size() <= MOST_MARKED);
    lines.setSeriesShapesFilled(index, false);
    lines.setSeriesOutlineStroke(index, new BasicStroke(1.5f));
    lines.setSeriesShape(index, MARKS.get(index % MARKS.size()));
    lines.setSeriesStroke(index, stroke(series, above, index > 0));
  }

  /** Points of one kind share a colour, and differ in their marks. */
  private static void scatter(
      XYErrorRenderer lines, int index, Plot.Series point, List<Plot.Series> all) {
    int kind = all.stream().map(Plot.Series::scheme).distinct().toList().indexOf(point.scheme());
    int place =
        all.stream().filter(other -> other.scheme().equals(point.scheme())).toList().indexOf(point);
    lines.setSeriesPaint(index, new Color(PALETTE.get(kind % PALETTE.size())));
    lines.setSeriesLinesVisible(index, false);
    lines.setSeriesShape(index, MARKS.get(place % MARKS.size()));
    lines.setSeriesShapesFilled(index, place / MARKS.size() % 2 == 0);
    lines.setDrawYError(false);
  }

  private static BasicStroke stroke(Plot.Series series, int above, boolean coversOthers) {
    if (!series.measured()) {
      return new BasicStroke(
          1.2f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {5, 5}, 0);
    }
    if (above == 0 && coversOthers && series.points().size() <= MOST_MARKED) {
      // A thin line on one that is only a little wider would blend with it into a third colour.
      return new BasicStroke(
          5.5f, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND, 1, new float[] {1, 11}, 0);
    }
    return new BasicStroke(1.5f + 1.6f * above, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND);
  }

  private static ValueAxis axis(Plot.Axis wanted) {
    ValueAxis axis;
    if (wanted.scale() == Plot.Scale.LOG_2 || wanted.scale() == Plot.Scale.LOG_10) {
      LogAxis log = new LogAxis(wanted.label());
      log.setBase(wanted.scale() == Plot.Scale.LOG_2 ? 2 : 10);
      log.setTickUnit(new NumberTickUnit(1));
      log.setNumberFormatOverride(new Ticks());
      axis = log;
    } else {
      NumberAxis linear = new NumberAxis(wanted.label());
      linear.setAutoRangeIncludesZero(false);
      linear.setNumberFormatOverride(new Ticks());
      if (wanted.scale() == Plot.Scale.WHOLE) {
        linear.setStandardTickUnits(NumberAxis.createIntegerTickUnits());
      }
      axis = linear;
    }
    axis.setLabelFont(TEXT);
    axis.setTickLabelFont(TEXT);
    return axis;
  }

  private static String render(JFreeChart chart, int height) {
    try {
      SVGGeneratorContext context =
          SVGGeneratorContext.createDefault(
              DocumentBuilderFactory.newInstance().newDocumentBuilder().newDocument());
      context.setPrecision(2);
      SVGGraphics2D canvas = new SVGGraphics2D(context, false);
      canvas.setSVGCanvasSize(new java.awt.Dimension(WIDTH, height));
      chart.draw(canvas, new Rectangle(WIDTH, height));
      Element root = canvas.getRoot();
      root.setAttribute("viewBox", "0 0 " + WIDTH + " " + height);
      StringWriter text = new StringWriter();
      canvas.stream(root, text, false, true);
      return text.toString().replaceFirst("(?s)^.*?<svg", "<svg").replaceAll("\n +", " ");
    } catch (IOException | ParserConfigurationException e) {
      throw new IllegalStateException("drawing into memory cannot fail", e);
    }
  }

  /** Tick labels that do not depend on the locale. NumberFormat's signatures need StringBuffer. */
  @SuppressWarnings("JdkObsolete")
  private static final class Ticks extends NumberFormat {
    private static final long serialVersionUID = 1L;

    @Override
    public StringBuffer format(double value, StringBuffer text, FieldPosition position) {
      return text.append(
          value > 0 && value < 9e-4
              ? String.format(Locale.ROOT, "%.0e", value).replace("e-0", "e-")
              : Spelling.number(value, 7));
    }

    @Override
    public StringBuffer format(long value, StringBuffer text, FieldPosition position) {
      return text.append(value);
    }

    @Override
    public Number parse(String text, ParsePosition position) {
      throw new UnsupportedOperationException("tick labels are never read back");
    }
  }
}
