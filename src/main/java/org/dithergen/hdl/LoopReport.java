package org.dithergen.hdl;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Describes a combinational loop hop by hop, following it through instances. */
final class LoopReport {
  private final List<String> hops = new ArrayList<>();

  private LoopReport() {}

  /** Each node of the loop reads the next, and the last reads the first. */
  static ElaborationException of(String module, Netlist netlist, List<Integer> loop) {
    List<Integer> flow = new ArrayList<>(loop);
    Collections.reverse(flow);
    // Start at the oldest node: it is a wire or an instance that the designer declared.
    Collections.rotate(flow, -flow.indexOf(Collections.min(flow)));
    LoopReport report = new LoopReport();
    report.follow(netlist, "", flow.get(flow.size() - 1), flow);
    Node first = netlist.node(flow.get(0));
    Label start =
        first instanceof Node.CellOutput output
            ? netlist.cells().get(output.cell()).label()
            : ((Node.Named) first).label();
    return ElaborationException.at(
        start.location(),
        module,
        "combinational loop: "
            + String.join(" -> ", report.hops)
            + " -> back to the start; put a register in it");
  }

  private void follow(Netlist netlist, String scope, int from, List<Integer> flow) {
    int previous = from;
    for (int id : flow) {
      Node node = netlist.node(id);
      if (node instanceof Node.Named named) {
        hops.add("'" + scope + named.label().name() + "' (" + named.label().location() + ")");
      } else if (node instanceof Node.CellOutput output) {
        Netlist.Cell cell = netlist.cells().get(output.cell());
        hops.add(
            "instance '" + scope + cell.label().name() + "' (" + cell.label().location() + ")");
        Netlist inside = cell.module().netlist();
        List<Integer> path = pathInside(cell, previous, output.port());
        follow(inside, scope + cell.label().name() + ".", Node.NONE, path);
      }
      previous = id;
    }
  }

  /** The shortest way from an input that the driver feeds to the output. */
  private static List<Integer> pathInside(Netlist.Cell cell, int driver, String output) {
    Netlist inside = cell.module().netlist();
    int end = requireNonNull(inside.outputs().get(output));
    Map<Integer, Integer> reader = new HashMap<>(Map.of(end, Node.NONE));
    Deque<Integer> queue = new ArrayDeque<>(List.of(end));
    int id = queue.removeFirst();
    while (!(inside.node(id) instanceof Node.Input input
        && Objects.equals(cell.inputs().get(input.label().name()), driver))) {
      for (int operand : inside.combinationalOperands(id)) {
        if (reader.putIfAbsent(operand, id) == null) {
          queue.addLast(operand);
        }
      }
      id = queue.removeFirst();
    }
    List<Integer> path = new ArrayList<>();
    for (int at = id; at != Node.NONE; at = requireNonNull(reader.get(at))) {
      path.add(at);
    }
    return path;
  }
}
