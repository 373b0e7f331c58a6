package org.dithergen.hdl;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** Removes what no output depends on. Ports, parameters and outside Verilog always stay. */
final class DeadLogic {
  private final Netlist netlist;
  private final BitSet liveNodes = new BitSet();
  private final BitSet liveCells = new BitSet();
  private final BitSet liveMemories = new BitSet();
  private final Deque<Integer> pending = new ArrayDeque<>();

  private DeadLogic(Netlist netlist) {
    this.netlist = netlist;
  }

  static Netlist remove(Netlist netlist) {
    DeadLogic sweep = new DeadLogic(netlist);
    sweep.mark();
    return sweep.compact();
  }

  private void mark() {
    netlist.outputs().values().forEach(this::keep);
    for (int cell = 0; cell < netlist.cells().size(); cell++) {
      if (netlist.cells().get(cell).module().containsOutsideVerilog()) {
        keepCell(cell);
      }
    }
    while (!pending.isEmpty()) {
      Node node = netlist.node(pending.removeLast());
      for (int operand : node.operands()) {
        keep(operand);
      }
      if (node instanceof Node.CellOutput output) {
        keepCell(output.cell());
      } else if (node instanceof Node.MemoryRead read) {
        liveMemories.set(read.memory());
        netlist.memories().get(read.memory()).write().forEach(this::keep);
      }
    }
  }

  private void keep(int id) {
    if (!liveNodes.get(id)) {
      liveNodes.set(id);
      pending.addLast(id);
    }
  }

  private void keepCell(int index) {
    if (!liveCells.get(index)) {
      liveCells.set(index);
      Netlist.Cell cell = netlist.cells().get(index);
      cell.inputs().values().forEach(this::keep);
      cell.parameters().values().forEach(this::keep);
    }
  }

  private Netlist compact() {
    for (int id = 0; id < netlist.nodes().size(); id++) {
      Node node = netlist.node(id);
      if (node instanceof Node.Input
          || node instanceof Node.Parameter
          || (node instanceof Node.CellOutput output && liveCells.get(output.cell()))) {
        liveNodes.set(id);
      }
    }
    int[] nodeIndex = ranks(liveNodes);
    int[] cellIndex = ranks(liveCells);
    int[] memoryIndex = ranks(liveMemories);
    IntUnaryOperator map = id -> nodeIndex[id];
    List<Node> nodes = new ArrayList<>();
    for (Node old : kept(netlist.nodes(), liveNodes)) {
      Node node = old.remap(map);
      if (node instanceof Node.CellOutput out) {
        node = new Node.CellOutput(out.width(), cellIndex[out.cell()], out.port());
      } else if (node instanceof Node.MemoryRead read) {
        int memory = memoryIndex[read.memory()];
        node =
            new Node.MemoryRead(read.width(), memory, read.enable(), read.address(), read.label());
      }
      nodes.add(node);
    }
    return new Netlist(
            nodes,
            netlist.outputs(),
            kept(netlist.cells(), liveCells),
            kept(netlist.memories(), liveMemories))
        .rewired(nodes, map);
  }

  private static int[] ranks(BitSet live) {
    int[] ranks = new int[live.length()];
    int rank = 0;
    for (int index = live.nextSetBit(0); index >= 0; index = live.nextSetBit(index + 1)) {
      ranks[index] = rank++;
    }
    return ranks;
  }

  private static <T> List<T> kept(List<T> all, BitSet live) {
    return live.stream().mapToObj(all::get).toList();
  }
}
