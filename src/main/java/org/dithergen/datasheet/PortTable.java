package org.dithergen.datasheet;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.NumberFormat;
import org.dithergen.catalog.contract.PortStream;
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
    Module module = design.module();
    Map<String, NumberFormat> formats = new HashMap<>();
    for (PortStream stream : design.protocol().streams()) {
      stream.fields().stream()
          .filter(field -> field.role() == Field.Role.NUMBER)
          .forEach(field -> formats.put(field.port(), field.format()));
    }
    Table table =
        new Table()
            .row(row(!formats.isEmpty(), "port", "direction", "bits", "meaning", "stands for"));
    table.row(row(!formats.isEmpty(), "`clk`", "input", "1", Verilog.CLOCK_COMMENT, ""));
    table.row(
        row(
            !formats.isEmpty(),
            "`" + design.reset().port() + "`",
            "input",
            "1",
            design.reset().comment(),
            ""));
    for (List<Port> series : series(module.ports())) {
      Port port = series.get(0);
      String names =
          "`"
              + port.name()
              + "`"
              + (series.size() == 1 ? "" : " to `" + series.get(series.size() - 1).name() + "`");
      NumberFormat format = formats.get(port.name());
      table.row(
          row(
              !formats.isEmpty(),
              names,
              Spelling.of(port.direction()),
              String.valueOf(port.width()),
              Datasheet.escaped(module.comment(port.name()))
                  + (series.size() == 1 ? "" : " The others likewise."),
              format == null ? "" : format.describe()));
    }
    return table.markdown();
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
