package org.dithergen.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** No curve hides another, and few share a panel. */
class ChartTest {
  private static List<Plot.Series> equalCurves(int count) {
    List<Plot.Point> points =
        List.of(new Plot.Point(1, Estimate.exact(1)), new Plot.Point(2, Estimate.exact(3)));
    return IntStream.range(0, count)
        .mapToObj(index -> Plot.Series.measured("scheme " + index, points))
        .toList();
  }

  @Test
  void manyCurvesArePartedEvenlyAndTheoryStaysWithItsScheme() {
    List<Plot.Series> all = new ArrayList<>(equalCurves(9));
    all.add(new Plot.Series("scheme 8", "theory", false, List.of()));
    assertThat(Chart.panels(all)).extracting(List::size).containsExactly(3, 3, 4);
    assertThat(Chart.panels(equalCurves(4))).hasSize(1);
  }

  @Test
  void equalCurvesGetThinnerUpToTheLastWhichIsDotted() {
    Plot.Axis axis = new Plot.Axis("x", Plot.Scale.LINEAR);
    String svg = Chart.svg(new Plot("name", "title", axis, axis, equalCurves(4)));
    assertThat(svg).containsPattern("stroke-dasharray[:=]\"? ?1[.0]*, ?11");
    assertThat(
            Pattern.compile("stroke-width[:=]\"?([\\d.]+)")
                .matcher(svg)
                .results()
                .map(match -> match.group(1)))
        .containsSubsequence("6.3", "4.7", "3.1", "5.5");
  }
}
