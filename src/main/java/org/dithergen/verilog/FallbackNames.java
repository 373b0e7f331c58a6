package org.dithergen.verilog;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.dithergen.hdl.Netlist;
import org.dithergen.hdl.Node;
import org.jspecify.annotations.Nullable;

/** Names the nets that Verilog needs and the designer did not name, after what they feed. */
final class FallbackNames {
  private final Netlist netlist;
  private final List<String> cellNames;

  /** For a node that goes straight into a pin or a register, a name that says so. */
  private final Map<Integer, String> direct = new HashMap<>();

  /** The name that each node leads to. */
  private final @Nullable String[] feeds;

  FallbackNames(
      Netlist netlist,
      IntFunction<@Nullable String> given,
      List<String> cellNames,
      List<String> memoryNames) {
    this.netlist = netlist;
    this.cellNames = cellNames;
    this.feeds = new String[netlist.nodes().size()];
    for (int cell = 0; cell < cellNames.size(); cell++) {
      String name = cellNames.get(cell);
      netlist.cells().get(cell).inputs().forEach((port, id) -> feed(id, name, port));
      netlist.cells().get(cell).parameters().forEach((parameter, id) -> feed(id, name, parameter));
    }
    for (int memory = 0; memory < memoryNames.size(); memory++) {
      List<Integer> write = netlist.memories().get(memory).write();
      for (int pin = 0; pin < write.size(); pin++) {
        feed(write.get(pin), memoryNames.get(memory), List.of("write", "address", "data").get(pin));
      }
    }
    for (int id = 0; id < feeds.length; id++) {
      if (netlist.node(id) instanceof Node.Clocked clocked) {
        List<String> pins =
            clocked instanceof Node.Register
                ? List.of("next", "enable", "reset")
                : List.of("enable", "address");
        int[] operands = clocked.operands();
        for (int pin = 0; pin < operands.length; pin++) {
          feed(operands[pin], requireNonNull(given.apply(id)), pins.get(pin));
        }
      }
    }
    for (int id = feeds.length - 1; id >= 0; id--) {
      String own = given.apply(id);
      if (!(netlist.node(id) instanceof Node.Clocked)) {
        for (int operand : netlist.node(id).operands()) {
          feeds[operand] = own != null ? own : feeds[id];
        }
      }
    }
  }

  private void feed(int id, String consumer, String pin) {
    feeds[id] = consumer;
    direct.putIfAbsent(id, consumer + "_" + pin);
  }

  String of(int id) {
    Node node = netlist.node(id);
    return node instanceof Node.CellOutput output
        ? cellNames.get(output.cell()) + "_" + output.port()
        : direct.getOrDefault(id, feeds[id] + "_" + role(node));
  }

  private static String role(Node node) {
    if (node instanceof Node.Binary binary) {
      return switch (binary.operator()) {
        case AND, OR, XOR -> node.width() == 1 ? "condition" : "bits";
        case ADD -> "sum";
        case SUBTRACT -> "difference";
        case MULTIPLY, MULTIPLY_SIGNED -> "product";
        case EQUAL, LESS, LESS_SIGNED -> "test";
        case SHIFT_LEFT, SHIFT_RIGHT, SHIFT_RIGHT_SIGNED -> "shifted";
      };
    }
    return node instanceof Node.Mux ? "choice" : "bits";
  }
}
