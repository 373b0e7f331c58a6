package org.dithergen.hdl;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.dithergen.Internal;

/**
 * The inside of a module. Once elaborated, every node stands after the nodes that it depends on
 * within a cycle.
 *
 * @param outputs the node behind each output port
 */
@Internal
public record Netlist(
    List<Node> nodes,
    Map<String, Integer> outputs,
    List<Cell> cells,
    List<Storage> memories,
    List<Condition> checks) {
  static final Netlist EMPTY = new Netlist(List.of(), Map.of(), List.of(), List.of(), List.of());

  /** Parsers nest as deep as a chain of else-ifs is long. */
  private static final int MOST_BRANCHES = 32;

  /** An instance of another module, with the nodes that feed its inputs and parameters. */
  public record Cell(
      Label label, Module module, Map<String, Integer> inputs, Map<String, Integer> parameters) {}

  /**
   * A memory.
   *
   * @param contents the words of a ROM; empty for a RAM
   * @param write a RAM's enable, address and data nodes; empty for a ROM
   */
  public record Storage(
      Label label, int width, int depth, List<BigInteger> contents, List<Integer> write) {}

  /** A check, and the one-bit wire that it watches. */
  public record Condition(Check check, int node) {}

  /** The node with this index. */
  public Node node(int id) {
    return nodes.get(id);
  }

  /**
   * The muxes that lead to a register's next value through their low sides, outermost first. They
   * can be written as if and else.
   */
  public List<Integer> branches(Node.Register register) {
    List<Integer> chain = new ArrayList<>();
    int id = register.next();
    while (chain.size() < MOST_BRANCHES && node(id) instanceof Node.Mux mux) {
      chain.add(id);
      id = mux.whenLow();
    }
    return chain;
  }

  /** Whether the register's {@link #branches} end in its own value. */
  public boolean holds(int id, List<Integer> branches) {
    return !branches.isEmpty()
        && node(branches.get(branches.size() - 1)) instanceof Node.Mux last
        && last.whenLow() == id;
  }

  /** Whether something in it needs a clock. */
  public boolean isClocked() {
    return !checks.isEmpty()
        || nodes.stream().anyMatch(node -> node instanceof Node.Clocked)
        || cells.stream().anyMatch(cell -> cell.module().isClocked());
  }

  /** Whether something in it needs a reset. A check does, to know when it applies. */
  public boolean isResettable() {
    return !checks.isEmpty()
        || nodes.stream()
            .anyMatch(
                node -> node instanceof Node.Register register && register.reset() != Node.NONE)
        || cells.stream().anyMatch(cell -> cell.module().isResettable());
  }

  /** The nodes whose change reaches this one within the same cycle. */
  int[] combinationalOperands(int id) {
    Node node = node(id);
    if (node instanceof Node.CellOutput output) {
      Cell cell = cells.get(output.cell());
      return cell.module().inputsReaching(output.port()).stream()
          .mapToInt(port -> requireNonNull(cell.inputs().get(port)))
          .toArray();
    }
    return node instanceof Node.Clocked ? new int[0] : node.operands();
  }

  /**
   * A copy with these nodes, in which ports, cells, memories and checks point where the map says.
   */
  Netlist rewired(List<Node> newNodes, IntUnaryOperator map) {
    List<Cell> newCells = new ArrayList<>();
    for (Cell cell : cells) {
      newCells.add(
          new Cell(
              cell.label(),
              cell.module(),
              mapped(cell.inputs(), map),
              mapped(cell.parameters(), map)));
    }
    List<Storage> newMemories = new ArrayList<>();
    for (Storage old : memories) {
      List<Integer> write = old.write().stream().map(map::applyAsInt).toList();
      newMemories.add(new Storage(old.label(), old.width(), old.depth(), old.contents(), write));
    }
    List<Condition> newChecks =
        checks.stream().map(old -> new Condition(old.check(), map.applyAsInt(old.node()))).toList();
    return new Netlist(newNodes, mapped(outputs, map), newCells, newMemories, newChecks);
  }

  private static Map<String, Integer> mapped(Map<String, Integer> ids, IntUnaryOperator map) {
    Map<String, Integer> result = new LinkedHashMap<>();
    ids.forEach((name, id) -> result.put(name, map.applyAsInt(id)));
    return result;
  }
}
