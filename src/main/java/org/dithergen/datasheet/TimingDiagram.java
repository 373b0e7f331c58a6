package org.dithergen.datasheet;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dithergen.catalog.contract.PortFormat;
import org.dithergen.text.Table;

/** Draws a trace as a table with a column for each cycle. */
final class TimingDiagram {
  private static final int PAGE_WIDTH = 100;

  /** Of a longer trace, the start and the end are drawn. */
  private static final int FIRST_CYCLES = 24;

  private static final int LAST_CYCLES = 6;
  private static final String GAP = "..";

  private TimingDiagram() {}

  /**
   * Given what was played, whether an output can wait, the known formats of the trace's ports, and
   * what to add if the trace is cut short.
   */
  static String of(
      String what, boolean stalls, Trace trace, Map<String, PortFormat> formats, String ifStopped) {
    List<List<String>> columns = new ArrayList<>();
    long expected = 0;
    boolean hasGap = false;
    for (long cycle : drawn(trace.cycles())) {
      if (cycle != expected) {
        columns.add(Collections.nCopies(trace.ports().size() + 1, GAP));
        hasGap = true;
      }
      columns.add(
          Stream.concat(
                  Stream.of(String.valueOf(cycle)),
                  trace.ports().stream().map(port -> trace.cell(port, cycle, formats)))
              .toList());
      expected = cycle + 1;
    }
    List<String> labels = Stream.concat(Stream.of("cycle"), trace.ports().stream()).toList();
    return what
        + ", simulated on this design from the first cycle after a reset."
        + (stalls ? " The first output is kept waiting for a cycle." : "")
        + "\nA value is that just before the rising edge which ends its cycle, and a dash is data that is not valid."
        + (hasGap ? " `" + GAP + "` leaves cycles out." : "")
        + (trace.isComplete()
            ? ""
            : "\nAt this size the simulation was stopped before the end; " + ifStopped + ".")
        + "\n\n```\n"
        + panels(labels, columns)
        + "```\n";
  }

  private static List<Long> drawn(List<Long> cycles) {
    return cycles.size() <= FIRST_CYCLES + LAST_CYCLES
        ? cycles
        : Stream.concat(
                cycles.stream().limit(FIRST_CYCLES),
                cycles.stream().skip(cycles.size() - LAST_CYCLES))
            .toList();
  }

  /** As many columns side by side as fit the page, and the rest below them. */
  private static String panels(List<String> labels, List<List<String>> columns) {
    List<String> panels = new ArrayList<>();
    int next = 0;
    while (next < columns.size()) {
      List<List<String>> panel = new ArrayList<>(List.of(labels, columns.get(next++)));
      while (next < columns.size()
          && panel.stream().mapToInt(TimingDiagram::width).sum() + width(columns.get(next))
              <= PAGE_WIDTH) {
        panel.add(columns.get(next++));
      }
      Table table = new Table();
      IntStream.range(0, labels.size())
          .forEach(line -> table.row(panel.stream().map(column -> column.get(line)).toList()));
      panels.add(table.toString());
    }
    return String.join("\n", panels);
  }

  private static int width(List<String> column) {
    return column.stream().mapToInt(String::length).max().orElse(0) + 2;
  }
}
