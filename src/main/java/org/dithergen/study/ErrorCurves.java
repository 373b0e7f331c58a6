package org.dithergen.study;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;

/** Error against N, for several schemes. */
public record ErrorCurves(List<ErrorPoint> points, Variants variants) {
  public static final Plot.Axis LENGTH = new Plot.Axis("N (pulses or samples)", Plot.Scale.LOG_2);

  /**
   * Measures each design on its own, the longest first, so the number of threads changes nothing.
   */
  public static ErrorCurves measure(
      String what,
      List<Design> designs,
      Variants variants,
      Function<Design, ErrorPoint> measure,
      Workers workers) {
    List<Design> order =
        designs.stream()
            .sorted(
                Comparator.comparing(
                    design -> -design.settings().get(Parameters.LENGTH).orElseThrow()))
            .toList();
    List<ErrorPoint> results = workers.map(what, order, measure);
    return new ErrorCurves(
        designs.stream().map(design -> results.get(order.indexOf(design))).toList(), variants);
  }

  /** The name of the curve that a point is on. */
  public String scheme(ErrorPoint point) {
    return point.scheme() + variants.suffix(point.design());
  }

  public List<String> schemes() {
    return points.stream().map(this::scheme).distinct().toList();
  }

  public List<ErrorPoint> of(String scheme) {
    return points.stream().filter(point -> scheme(point).equals(scheme)).toList();
  }

  public ErrorPoint longest(String scheme) {
    return Collections.max(of(scheme), Comparator.comparingInt(ErrorPoint::length));
  }

  public List<Plot.Point> line(String scheme, Function<ErrorPoint, Estimate> figure) {
    return of(scheme).stream()
        .map(point -> new Plot.Point(point.length(), figure.apply(point)))
        .toList();
  }

  public Estimate slope(String scheme, Function<ErrorPoint, Estimate> figure) {
    return Estimate.slope(line(scheme, figure));
  }

  /** The measured lines, and after them the given others. */
  public Plot plot(
      String name,
      String title,
      String label,
      Function<ErrorPoint, Estimate> figure,
      List<Plot.Series> others) {
    Stream<Plot.Series> measured =
        schemes().stream().map(scheme -> Plot.Series.measured(scheme, line(scheme, figure)));
    return new Plot(
        name,
        title,
        LENGTH,
        new Plot.Axis(label, Plot.Scale.LOG_10),
        Stream.concat(measured, others.stream()).toList());
  }

  /** A dashed line for each scheme. */
  public List<Plot.Series> dashed(String what, ToDoubleFunction<ErrorPoint> figure) {
    return schemes().stream()
        .map(
            scheme ->
                new Plot.Series(
                    scheme,
                    scheme + " " + what,
                    false,
                    line(scheme, point -> Estimate.exact(figure.applyAsDouble(point)))))
        .toList();
  }

  public Plot.Series bound() {
    return new Plot.Series(
        "",
        "least for an unbiased scheme",
        false,
        line(schemes().get(0), point -> Estimate.exact(point.bound())));
  }

  public Table table() {
    Table table =
        new Table()
            .row(
                "scheme",
                "N",
                "|bias|",
                "if unbiased",
                "variance",
                "MSE",
                "theory",
                "lower bound",
                "worst error");
    for (ErrorPoint point : points) {
      table.row(
          scheme(point),
          point.length(),
          point.bias().text(),
          Spelling.number(point.noise(), 3),
          point.variance().text(),
          point.mse().text(),
          Spelling.number(point.theory(), 3),
          Spelling.number(point.bound(), 3),
          Spelling.number(point.worst(), 3));
    }
    return table;
  }

  public Table slopes() {
    Table table = new Table().row("slope against N", "|bias|", "variance", "MSE");
    schemes()
        .forEach(
            s ->
                table.row(
                    s,
                    slope(s, ErrorPoint::bias).text(),
                    slope(s, ErrorPoint::variance).text(),
                    slope(s, ErrorPoint::mse).text()));
    return table;
  }
}
