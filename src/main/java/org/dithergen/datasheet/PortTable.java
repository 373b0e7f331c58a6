package org.dithergen.datasheet;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.NumberFormat;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Port;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;
import org.dithergen.verilog.Verilog;

/** Each port with its meaning, which its comment gives, and its numbers, which its format gives. */
final class PortTable {
  /** A longer series of ports, such as x0, x1, ..., gets one row. */
  private static final int MOST_LISTED = 3;

  private PortTable() {}

  static String of(Design design) {
    Map<String, NumberFormat> formats =
        design.portMap().axi().isPresent() ? Map.of() : formats(design);
    boolean hasNumbers = !formats.isEmpty();
    Table table =
        new Table().row(row(hasNumbers, "port", "direction", "bits", "meaning", "stands for"));
    table.row(
        row(hasNumbers, "`" + design.clockPort() + "`", "input", "1", Verilog.CLOCK_COMMENT, ""));
    table.row(
        row(
            hasNumbers,
            "`" + design.resetPort() + "`",
            "input",
            "1",
            design.reset().comment(),
            ""));
    for (List<Port> series : series(design.module().ports())) {
      Port port = series.get(0);
      NumberFormat format = formats.get(port.name());
      table.row(
          row(
              hasNumbers,
              ends(series, Port::name),
              Spelling.of(port.direction()),
              String.valueOf(port.width()),
              meaning(design.module(), series),
              format == null ? "" : format.describe()));
    }
    return table.markdown();
  }

  /** What lies in each tdata; empty if the numbers have ports of their own. */
  static String fields(Design design) {
    if (design.portMap().axi().isEmpty()) {
      return "";
    }
    Module block = design.blueprint().module();
    Map<String, NumberFormat> formats = formats(design);
    Table table = new Table().row("field", "bits", "meaning", "stands for");
    for (List<Port> series : series(block.ports())) {
      NumberFormat format = formats.get(series.get(0).name());
      if (format != null) {
        table.row(
            ends(series, Port::name),
            ends(series, port -> design.portMap().place(port.name()).bits()),
            meaning(block, series),
            format.describe());
      }
    }
    return "\nThe ports are AXI4-Stream, with no `tkeep`. Each `tdata` holds these fields:\n\n"
        + table.markdown();
  }

  private static Map<String, NumberFormat> formats(Design design) {
    return design.protocol().streams().stream()
        .flatMap(stream -> stream.fields().stream())
        .filter(field -> field.role() == Field.Role.NUMBER)
        .collect(Collectors.toMap(Field::port, Field::format));
  }

  private static String ends(List<Port> series, Function<Port, String> name) {
    return "`"
        + name.apply(series.get(0))
        + "`"
        + (series.size() == 1 ? "" : " to `" + name.apply(series.get(series.size() - 1)) + "`");
  }

  private static String meaning(Module module, List<Port> series) {
    return Datasheet.escaped(module.comment(series.get(0).name()))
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
      while (first + run < ports.size() && ports.get(first + run).name().equals(stem + run)) {
        run++;
      }
      int size = run > MOST_LISTED ? run : 1;
      all.add(ports.subList(first, first + size));
      first += size;
    }
    return all;
  }
}
