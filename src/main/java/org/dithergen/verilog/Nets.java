package org.dithergen.verilog;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.dithergen.hdl.Label;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Netlist;
import org.dithergen.hdl.Node;
import org.dithergen.hdl.Operator;
import org.jspecify.annotations.Nullable;

/**
 * Decides which nodes of a module become Verilog nets, and names them. The rest are written inside
 * the expressions that use them. A net that the designer did not name is named after what it feeds.
 */
final class Nets {
  /** An expression with more terms than this gets a net, which also bounds the line length. */
  private static final int MAX_TERMS = 24;

  /** An expression that is used twice is written twice only if it is this small. */
  private static final int REPEATABLE_TERMS = 3;

  private final Netlist netlist;
  private final Scope scope = Scope.exact();
  private final BitSet nets = new BitSet();
  private final BitSet fixed = new BitSet();
  private final BitSet outputs = new BitSet();
  private final int[] home;
  private final @Nullable Label[] labels;
  private final @Nullable String[] names;
  private final List<String> cellNames = new ArrayList<>();
  private final List<String> memoryNames = new ArrayList<>();
  private final Map<String, String> portComments = new HashMap<>();

  Nets(Module module, List<Verilog.Emitted> children, boolean isTop) {
    netlist = module.netlist();
    int size = netlist.nodes().size();
    home = IntStream.range(0, size).toArray();
    labels = new Label[size];
    names = new String[size];
    netlist.outputs().values().forEach(outputs::set);
    chooseNets();
    mergeAliases();
    module.ports().forEach(port -> scope.claim(port.name()));
    module.parameters().keySet().forEach(scope::claim);
    if (isTop) {
      // Verilator's lint sees a signal named like the top module as hiding it.
      scope.claim(module.name());
    }
    nameDeclared(children);
    nameTheRest();
  }

  /** The node that is declared in this one's stead; usually itself. */
  int home(int id) {
    return home[id];
  }

  boolean isNet(int id) {
    return nets.get(id);
  }

  /** Whether only constants and parameters feed the node, so that it can be a localparam. */
  boolean isFixed(int id) {
    return fixed.get(id);
  }

  boolean isOutput(int id) {
    return outputs.get(id);
  }

  String name(int id) {
    return requireNonNull(names[home[id]]);
  }

  String comment(int id) {
    Label label = labels[id];
    return label == null ? "" : label.comment();
  }

  String portComment(String port) {
    return portComments.getOrDefault(port, "");
  }

  String cellName(int cell) {
    return cellNames.get(cell);
  }

  String memoryName(int memory) {
    return memoryNames.get(memory);
  }

  String freshName(String wanted) {
    return scope.claim(wanted);
  }

  Set<String> declaredNames() {
    return scope.names();
  }

  private void chooseNets() {
    int[] uses = new int[home.length];
    for (Node node : netlist.nodes()) {
      for (int operand : node.operands()) {
        uses[operand]++;
      }
      // Verilog can select bits only from a name, and sizes an index by rules of its own.
      if (node instanceof Node.Slice slice) {
        nets.set(slice.operand());
      } else if (node instanceof Node.MemoryRead read) {
        requirePlain(read.address());
      } else if (node instanceof Node.Binary product
          && product.operator() == Operator.MULTIPLY
          && product.width() > netlist.node(product.left()).width()) {
        // An operand written out would be evaluated at the product's width, and not at its own.
        requirePlain(product.left());
        requirePlain(product.right());
      }
    }
    netlist.cells().forEach(cell -> cell.inputs().values().forEach(id -> uses[id]++));
    for (Netlist.Storage memory : netlist.memories()) {
      memory.write().forEach(id -> uses[id]++);
      if (!memory.write().isEmpty()) {
        requirePlain(memory.write().get(1));
      }
    }
    int[] terms = new int[home.length];
    for (int id = 0; id < home.length; id++) {
      Node node = netlist.node(id);
      boolean constant =
          !(node instanceof Node.Input
              || node instanceof Node.Clocked
              || node instanceof Node.CellOutput
              || outputs.get(id));
      int count = 1;
      int previous = Node.NONE;
      for (int operand : node.operands()) {
        constant &= fixed.get(operand);
        count += operand == previous ? 0 : terms[operand];
        previous = operand;
      }
      fixed.set(id, constant);
      if (needsNet(node, uses[id], count)) {
        nets.set(id);
      }
      terms[id] = nets.get(id) || node instanceof Node.Slice ? 1 : count;
    }
  }

  private void requirePlain(int id) {
    if (!(netlist.node(id) instanceof Node.Constant || netlist.node(id) instanceof Node.Slice)) {
      nets.set(id);
    }
  }

  private static boolean needsNet(Node node, int uses, int terms) {
    if (node instanceof Node.Named || node instanceof Node.CellOutput || terms > MAX_TERMS) {
      return true;
    }
    boolean costly = terms > REPEATABLE_TERMS;
    if (node instanceof Node.Binary binary) {
      Operator operator = binary.operator();
      if (operator == Operator.MULTIPLY || operator == Operator.MULTIPLY_SIGNED) {
        // Only the left side of an assignment can give a product its full width.
        return true;
      }
      costly |= node.width() > 1;
    }
    return uses > 1 && costly;
  }

  /** Lets a wire lend its name to the net that drives it, in place of a second declaration. */
  private void mergeAliases() {
    for (int id = 0; id < home.length; id++) {
      if (!(netlist.node(id) instanceof Node.Named named)) {
        continue;
      }
      Label label = named.label();
      if (outputs.get(id) || named instanceof Node.Input || named instanceof Node.Parameter) {
        portComments.put(label.name(), label.comment());
        label = new Label(label.name(), "", label.location());
      }
      labels[id] = label;
      if (named instanceof Node.Wire wire) {
        int driver = home[wire.driver()];
        Label own = labels[driver];
        boolean free = own == null || (outputs.get(id) && own.name().equals(label.name()));
        if (free && nets.get(driver) && fixed.get(driver) == fixed.get(id)) {
          home[id] = driver;
          labels[driver] = own == null ? label : own;
          outputs.set(driver, outputs.get(id));
        }
      }
    }
  }

  private void nameDeclared(List<Verilog.Emitted> children) {
    for (int id = 0; id < home.length; id++) {
      Label label = labels[id];
      if (label != null && home[id] == id) {
        Node node = netlist.node(id);
        boolean claimed =
            outputs.get(id) || node instanceof Node.Input || node instanceof Node.Parameter;
        names[id] = claimed ? label.name() : scope.claim(label.name());
      }
    }
    netlist.memories().forEach(memory -> memoryNames.add(scope.claim(memory.label().name())));
    for (int cell = 0; cell < children.size(); cell++) {
      // Verilator's lint sees a signal named like its own instance as hiding it.
      String wanted = netlist.cells().get(cell).label().name();
      cellNames.add(scope.claim(wanted, children.get(cell).innerNames()));
    }
  }

  private void nameTheRest() {
    @Nullable String[] feeds = new String[home.length];
    for (int cell = 0; cell < cellNames.size(); cell++) {
      String name = cellNames.get(cell);
      netlist.cells().get(cell).inputs().values().forEach(id -> feeds[id] = name);
      netlist.cells().get(cell).parameters().values().forEach(id -> feeds[id] = name);
    }
    for (int memory = 0; memory < memoryNames.size(); memory++) {
      String name = memoryNames.get(memory);
      netlist.memories().get(memory).write().forEach(id -> feeds[id] = name);
    }
    for (int id = 0; id < home.length; id++) {
      if (netlist.node(id) instanceof Node.Clocked clocked) {
        for (int operand : clocked.operands()) {
          feeds[operand] = names[id];
        }
      }
    }
    for (int id = home.length - 1; id >= 0; id--) {
      String consumer = names[home[id]] != null ? names[home[id]] : feeds[id];
      if (!(netlist.node(id) instanceof Node.Clocked)) {
        for (int operand : netlist.node(id).operands()) {
          feeds[operand] = consumer;
        }
      }
    }
    for (int id = nets.nextSetBit(0); id >= 0; id = nets.nextSetBit(id + 1)) {
      if (names[home[id]] == null) {
        Node node = netlist.node(id);
        names[id] =
            scope.claim(
                node instanceof Node.CellOutput output
                    ? cellNames.get(output.cell()) + "_" + output.port()
                    : feeds[id] + "_" + role(node));
      }
    }
  }

  private static String role(Node node) {
    if (node instanceof Node.Binary binary) {
      return switch (binary.operator()) {
        case AND, OR, XOR -> "term";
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
