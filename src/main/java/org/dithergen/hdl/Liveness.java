package org.dithergen.hdl;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Which of a netlist's nodes, cells and memories something depends on. */
final class Liveness {
  final BitSet nodes = new BitSet();
  final BitSet cells = new BitSet();
  final BitSet memories = new BitSet();
  private final Netlist netlist;
  private final Deque<Integer> pending = new ArrayDeque<>();

  private Liveness(Netlist netlist) {
    this.netlist = netlist;
  }

  /** What the outputs need. Ports, parameters and outside Verilog always count. */
  static Liveness ofOutputs(Netlist netlist) {
    Liveness live = new Liveness(netlist);
    netlist.outputs().values().forEach(live::keep);
    live.keepCells(Module::containsOutsideVerilog);
    return live.spread();
  }

  /** What the outputs or the checks need. */
  static Liveness withChecks(Netlist netlist) {
    Liveness live = ofOutputs(netlist);
    netlist.checks().forEach(check -> live.keep(check.node()));
    live.keepCells(module -> !module.checks().isEmpty());
    return live.spread();
  }

  private Liveness spread() {
    while (!pending.isEmpty()) {
      Node node = netlist.node(pending.removeLast());
      for (int operand : node.operands()) {
        keep(operand);
      }
      if (node instanceof Node.CellOutput output) {
        keepCell(output.cell());
      } else if (node instanceof Node.MemoryRead read) {
        memories.set(read.memory());
        netlist.memories().get(read.memory()).write().forEach(this::keep);
      }
    }
    for (int id = 0; id < netlist.nodes().size(); id++) {
      Node node = netlist.node(id);
      if (node instanceof Node.Input
          || node instanceof Node.Parameter
          || (node instanceof Node.CellOutput output && cells.get(output.cell()))) {
        nodes.set(id);
      }
    }
    return this;
  }

  private void keep(int id) {
    if (!nodes.get(id)) {
      nodes.set(id);
      pending.addLast(id);
    }
  }

  private void keepCells(Predicate<Module> wanted) {
    IntStream.range(0, netlist.cells().size())
        .filter(index -> wanted.test(netlist.cells().get(index).module()))
        .forEach(this::keepCell);
  }

  private void keepCell(int index) {
    if (!cells.get(index)) {
      cells.set(index);
      Netlist.Cell cell = netlist.cells().get(index);
      cell.inputs().values().forEach(this::keep);
      cell.parameters().values().forEach(this::keep);
    }
  }
}
