package org.dithergen.hdl;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** Takes parts out of a netlist, and numbers what is left anew. */
final class DeadLogic {
  private DeadLogic() {}

  /** Without what neither an output nor a check depends on. */
  static Netlist remove(Netlist netlist) {
    Liveness live = Liveness.withChecks(netlist);
    return keep(netlist, live.nodes, live.cells, live.memories);
  }

  /** With only these parts, which must include all that they read. */
  static Netlist keep(Netlist netlist, BitSet liveNodes, BitSet liveCells, BitSet liveMemories) {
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
            kept(netlist.memories(), liveMemories),
            netlist.checks())
        .rewired(nodes, map);
  }

  /** For each member of the set, how many come before it. */
  static int[] ranks(BitSet live) {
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
