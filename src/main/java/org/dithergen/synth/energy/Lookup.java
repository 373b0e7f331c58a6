package org.dithergen.synth.energy;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A Liberty table over an input's transition time and an output's load. Past its ends it stays
 * level.
 */
final class Lookup {
  private static final int MOST_AXES = 3;

  private final List<double[]> axes = new ArrayList<>();
  private final List<String> variables = new ArrayList<>();
  private final double[] values;

  /** Given the table, and the library that has its template. */
  Lookup(Group table, Group library) {
    Optional<Group> template =
        library.inner().stream()
            .filter(
                group -> group.kind().endsWith("_template") && group.name().equals(table.name()))
            .filter(group -> group.kind().startsWith("power") == table.kind().endsWith("power"))
            .findFirst();
    values = table.numbers("values");
    long size = 1;
    for (int axis = 1; axis <= MOST_AXES; axis++) {
      String index = "index_" + axis;
      double[] own = table.numbers(index);
      double[] points =
          own.length > 0 ? own : template.map(group -> group.numbers(index)).orElse(own);
      if (points.length > 0) {
        String variable = "variable_" + axis;
        axes.add(points);
        variables.add(template.flatMap(group -> group.text(variable)).orElse(""));
        size *= points.length;
      }
    }
    if (size != values.length) {
      throw new LibertyException(
          "a table %s(%s) has %s values for its %s places"
              .formatted(table.kind(), table.name(), values.length, size));
    }
  }

  /** In the library's units. Any other variable counts as its least value. */
  double at(double transition, double load) {
    return at(0, 0, transition, load);
  }

  private double at(int axis, int first, double transition, double load) {
    if (axis == axes.size()) {
      return values[first];
    }
    double[] points = axes.get(axis);
    String variable = variables.get(axis);
    double wanted =
        variable.startsWith("input_")
            ? transition
            : variable.equals("total_output_net_capacitance") ? load : 0;
    int below = 0;
    while (below + 1 < points.length && points[below + 1] <= wanted) {
      below++;
    }
    double low = at(axis + 1, first * points.length + below, transition, load);
    if (below + 1 == points.length || wanted <= points[below]) {
      return low;
    }
    double high = at(axis + 1, first * points.length + below + 1, transition, load);
    return low + (high - low) * (wanted - points[below]) / (points[below + 1] - points[below]);
  }
}
