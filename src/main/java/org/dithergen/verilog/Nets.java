package org.dithergen.verilog;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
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
  private final Scope scope;
  private final BitSet nets = new BitSet();
  private final BitSet fixed = new BitSet();
  private final BitSet outputs = new BitSet();
  private final BitSet conditions = new BitSet();
  private final BitSet branches = new BitSet();
  private final BitSet parametric = new BitSet();
  private final int[] home;
  private final @Nullable Label[] labels;
  private final @Nullable String[] names;
  private final List<String> cellNames = new ArrayList<>();
  private final List<String> memoryNames = new ArrayList<>();

  static Nets of(Module module, Netlist hardware, List<Verilog.Emitted> children, boolean isTop) {
    Scope scope = Scope.exact();
    module.ports().forEach(port -> scope.claim(port.name()));
    module.parameters().keySet().forEach(scope::claim);
    if (isTop) {
      // Verilator's lint sees a signal named like the top module as hiding it.
      scope.claim(module.name());
    }
    return new Nets(hardware, scope, children);
  }

  /** The nets of more logic in the same module, whose inputs are nets of this. */
  Nets beside(Netlist observer, List<Verilog.Emitted> children) {
    return new Nets(observer, scope, children);
  }

  private Nets(Netlist netlist, Scope scope, List<Verilog.Emitted> children) {
    this.netlist = netlist;
    this.scope = scope;
    int size = netlist.nodes().size();
    home = IntStream.range(0, size).toArray();
    labels = new Label[size];
    names = new String[size];
    netlist.outputs().values().forEach(outputs::set);
    netlist.checks().forEach(check -> conditions.set(check.node()));
    chooseNets();
    mergeAliases();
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

  boolean dependsOnParameter(int id) {
    return parametric.get(id);
  }

  boolean isOutput(int id) {
    return outputs.get(id);
  }

  String name(int id) {
    return requireNonNull(names[home[id]]);
  }

  /** Whether the node is a mux that is written as if and else, in its register's process. */
  boolean isBranch(int id) {
    return branches.get(id);
  }

  /** What the designer called a net; nothing if the name had to be made up. */
  @Nullable Label label(int id) {
    return labels[id];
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
    for (int id = 0; id < home.length; id++) {
      Node node = netlist.node(id);
      for (int operand : node.operands()) {
        uses[operand]++;
      }
      // Verilog can select bits only from a name, and sizes an index by rules of its own.
      if (node instanceof Node.Slice slice) {
        nets.set(slice.operand());
      } else if (node instanceof Node.Wire wire
          && !conditions.get(id)
          && isLogic(netlist.node(wire.driver()))) {
        // Whoever else computes the same thing then reads it by the wire's name.
        nets.set(wire.driver());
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
    chooseBranches(uses);
    int[] terms = new int[home.length];
    for (int id = 0; id < home.length; id++) {
      Node node = netlist.node(id);
      boolean constant =
          !(node instanceof Node.Input
              || node instanceof Node.Clocked
              || node instanceof Node.CellOutput
              || outputs.get(id)
              || conditions.get(id));
      int count = node instanceof Node.Not ? 0 : 1;
      int previous = Node.NONE;
      for (int operand : node.operands()) {
        constant &= fixed.get(operand);
        count += operand == previous ? 0 : terms[operand];
        previous = operand;
      }
      fixed.set(id, constant);
      parametric.set(
          id,
          node instanceof Node.Parameter
              || Arrays.stream(node.operands()).anyMatch(parametric::get));
      if (!branches.get(id) && needsNet(node, uses[id], count)) {
        nets.set(id);
      }
      terms[id] = nets.get(id) || node instanceof Node.Slice ? 1 : count;
    }
  }

  private static boolean isLogic(Node node) {
    return node instanceof Node.Binary || node instanceof Node.Mux;
  }

  /** Under an enable, a mux that never holds is a choice of data, and reads best as one. */
  private void chooseBranches(int[] uses) {
    for (int id = 0; id < home.length; id++) {
      if (netlist.node(id) instanceof Node.Register register) {
        List<Integer> chain = netlist.branches(register);
        if (netlist.holds(id, chain) || netlist.node(register.enable()) instanceof Node.Constant) {
          chain.stream().takeWhile(mux -> uses[mux] == 1 && !nets.get(mux)).forEach(branches::set);
        }
      }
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
        // The port list has the comment.
        label = new Label(label.name(), "", label.location(), label.place());
      }
      labels[id] = label;
      if (named instanceof Node.Wire wire && !conditions.get(id)) {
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
    for (Netlist.Storage memory : netlist.memories()) {
      // One that is neither a ROM nor written here is declared in the hardware beside this logic.
      boolean borrowed = memory.write().isEmpty() && memory.contents().isEmpty();
      memoryNames.add(borrowed ? memory.label().name() : scope.claim(memory.label().name()));
    }
    for (int cell = 0; cell < children.size(); cell++) {
      // Verilator's lint sees a signal named like its own instance as hiding it.
      String wanted = netlist.cells().get(cell).label().name();
      cellNames.add(scope.claim(wanted, children.get(cell).innerNames()));
    }
  }

  private void nameTheRest() {
    FallbackNames fallback =
        new FallbackNames(netlist, id -> names[home[id]], cellNames, memoryNames);
    for (int id = nets.nextSetBit(0); id >= 0; id = nets.nextSetBit(id + 1)) {
      if (names[home[id]] == null) {
        names[id] = scope.claim(fallback.of(id));
      }
    }
  }
}
