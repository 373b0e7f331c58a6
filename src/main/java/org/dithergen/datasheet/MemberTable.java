package org.dithergen.datasheet;

import java.util.ArrayList;
import java.util.List;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.Family;
import org.dithergen.catalog.Member;
import org.dithergen.hdl.Port;
import org.dithergen.text.Table;

/** What differs among a family's members, in a row for each. */
final class MemberTable {
  private MemberTable() {}

  static String of(Family family) {
    Design first = family.first();
    List<Port> varying =
        PortTable.series(first.module().ports()).stream()
            .map(series -> series.get(0))
            .filter(
                port ->
                    family.members().values().stream()
                        .anyMatch(design -> width(design, port) != port.width()))
            .toList();
    List<String> head =
        new ArrayList<>(family.members().keySet().iterator().next().parameters().keySet());
    head.add("module");
    varying.forEach(port -> head.add("bits of `" + port.name() + "`"));
    head.addAll(List.of("latency", "interval"));
    first
        .bounds()
        .ifPresent(
            bounds -> head.addAll(List.of("worst error (" + bounds.unit() + ")", "worst bias")));
    Table table = new Table().row(head);
    family.members().forEach((member, design) -> table.row(row(family, member, design, varying)));
    return "The parameters pick one of these. Any other values stop elaboration, with the name of a missing module that says why.\n"
        + "The head of a member's file in `rtl/` has the number formats of its ports.\n\n"
        + table.markdown();
  }

  private static List<String> row(Family family, Member member, Design design, List<Port> varying) {
    List<Object> cells = new ArrayList<>(member.parameters().values());
    cells.add("`" + family.moduleName(member) + "`");
    varying.forEach(port -> cells.add(width(design, port)));
    cells.addAll(List.of(design.blueprint().latency(), design.blueprint().interval()));
    design
        .bounds()
        .ifPresent(
            bounds -> {
              cells.add(
                  bounds.worst().isPresent()
                      ? ErrorSection.bound(bounds.worst().getAsDouble())
                      : "no bound");
              cells.add(ErrorSection.bound(bounds.bias()));
            });
    return cells.stream().map(String::valueOf).toList();
  }

  private static int width(Design design, Port port) {
    return design.module().port(port.name()).orElseThrow().width();
  }
}
