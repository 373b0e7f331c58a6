package org.dithergen.datasheet;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.catalog.PortMap;
import org.dithergen.catalog.contract.PortFormat;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Port;
import org.dithergen.support.Words;
import org.dithergen.text.Table;
import org.dithergen.verilog.Reset;
import org.dithergen.verilog.Verilog;

/** Each port with its meaning, which its comment gives, and its numbers, which its format gives. */
final class PortTable {
  /** A longer series of ports, such as x0, x1, ..., gets one row. */
  private static final int MOST_LISTED = 3;

  private PortTable() {}

  static String of(Module top, Reset reset, Map<String, PortFormat> formats) {
    boolean hasNumbers = !formats.isEmpty();
    Table table =
        new Table().row(row(hasNumbers, "port", "direction", "bits", "meaning", "stands for"));
    if (top.isClocked()) {
      table.row(
          row(
              hasNumbers,
              "`" + top.clocking().clock() + "`",
              "input",
              "1",
              Verilog.CLOCK_COMMENT,
              ""));
    }
    if (top.isResettable()) {
      table.row(row(hasNumbers, "`" + reset.port(top) + "`", "input", "1", reset.comment(), ""));
    }
    for (List<Port> series : rows(top, top.ports())) {
      Port port = series.get(0);
      PortFormat format = formats.get(port.name());
      table.row(
          row(
              hasNumbers,
              ends(series, Port::name),
              Words.of(port.direction()),
              port.width() + (port.shape().isSigned() && !hasNumbers ? ", signed" : ""),
              meaning(top, series),
              format == null ? "" : format.describe()));
    }
    return table.markdown();
  }

  /** Where these ports of a module lie on the ports of its AXI4-Stream top. */
  static String fields(
      Module inner,
      List<Port> ports,
      Function<Port, PortMap.Place> place,
      Function<Port, String> numbers) {
    Table table = new Table().row("field", "bits", "meaning", "stands for");
    for (List<Port> series : rows(inner, ports)) {
      table.row(
          ends(series, Port::name),
          ends(series, port -> place.apply(port).bits()),
          meaning(inner, series),
          numbers.apply(series.get(0)));
    }
    return "\nThe ports are AXI4-Stream, with no `tkeep`. This page calls their fields by these names:\n\n"
        + table.markdown();
  }

  /** A series has one row only if its comments differ in nothing but their numbers. */
  private static List<List<Port>> rows(Module module, List<Port> ports) {
    return series(ports).stream()
        .flatMap(
            series ->
                series.stream()
                            .map(port -> module.comment(port.name()).replaceAll("\\d+", ""))
                            .filter(words -> !words.isEmpty())
                            .distinct()
                            .count()
                        <= 1
                    ? Stream.of(series)
                    : series.stream().map(List::of))
        .toList();
  }

  private static String ends(List<Port> series, Function<Port, String> name) {
    return "`"
        + name.apply(series.get(0))
        + "`"
        + (series.size() == 1 ? "" : " to `" + name.apply(series.get(series.size() - 1)) + "`");
  }

  private static String meaning(Module module, List<Port> series) {
    return Page.escaped(module.comment(series.get(0).name()))
        + (series.size() == 1 ? "" : " The others likewise.");
  }

  private static List<String> row(boolean hasNumbers, String... cells) {
    return List.of(cells).subList(0, cells.length - (hasNumbers ? 0 : 1));
  }

  /** The ports in their order, with each long run NAME0, NAME1, ... as one item. */
  static List<List<Port>> series(List<Port> ports) {
    List<List<Port>> all = new ArrayList<>();
    int first = 0;
    while (first < ports.size()) {
      String stem = StringUtils.chop(ports.get(first).name());
      int run = 0;
      while (first + run < ports.size()
          && ports
              .get(first + run)
              .equals(
                  new Port(stem + run, ports.get(first).direction(), ports.get(first).shape()))) {
        run++;
      }
      int size = run > MOST_LISTED ? run : 1;
      all.add(ports.subList(first, first + size));
      first += size;
    }
    return all;
  }
}
