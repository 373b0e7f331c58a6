package org.dithergen.hdl;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.dithergen.Internal;

/** Parts a netlist into the hardware proper and the logic that only checks read. */
@Internal
public final class CheckLogic {
  private final Netlist whole;
  private final Liveness live;

  /** Looks at what the outputs depend on. */
  public CheckLogic(Netlist whole) {
    this.whole = whole;
    this.live = Liveness.ofOutputs(whole);
  }

  /** Whether there is no check, and nothing that only checks need. */
  public boolean isEmpty() {
    return whole.checks().isEmpty() && live.cells.cardinality() == whole.cells().size();
  }

  /** What the outputs depend on, as if no check had been stated. */
  public Netlist hardware() {
    return isEmpty()
        ? whole
        : DeadLogic.keep(
            new Netlist(whole.nodes(), whole.outputs(), whole.cells(), whole.memories(), List.of()),
            live.nodes,
            live.cells,
            live.memories);
  }

  /**
   * The rest. A named signal of the hardware stands in it as an input, or as a parameter if it is
   * fixed, and a RAM of the hardware as one that nothing writes.
   *
   * @param netName the name in the Verilog of a node of {@link #hardware}
   * @param isFixed whether such a node is a parameter or a localparam there
   * @param memoryName the name in the Verilog of one of its memories
   */
  public Netlist observer(
      IntFunction<String> netName, IntPredicate isFixed, IntFunction<String> memoryName) {
    int[] nodeIndex = DeadLogic.ranks(live.nodes);
    List<Node> nodes = new ArrayList<>(whole.nodes());
    for (int id : live.nodes.stream().toArray()) {
      Node node = whole.node(id);
      if (node instanceof Node.Named || node instanceof Node.CellOutput) {
        Label label = borrowed(netName.apply(nodeIndex[id]));
        nodes.set(
            id,
            isFixed.test(nodeIndex[id])
                ? new Node.Parameter(node.width(), BigInteger.ZERO, label)
                : new Node.Input(node.width(), label));
      }
    }
    int[] memoryIndex = DeadLogic.ranks(live.memories);
    List<Netlist.Storage> memories = new ArrayList<>(whole.memories());
    for (int index : live.memories.stream().toArray()) {
      Netlist.Storage memory = memories.get(index);
      memories.set(
          index,
          new Netlist.Storage(
              borrowed(memoryName.apply(memoryIndex[index])),
              memory.width(),
              memory.depth(),
              memory.contents(),
              List.of()));
    }
    BitSet ownCells = all(whole.cells());
    ownCells.andNot(live.cells);
    return DeadLogic.remove(
        DeadLogic.keep(
            new Netlist(nodes, Map.of(), whole.cells(), memories, whole.checks()),
            all(nodes),
            ownCells,
            all(memories)));
  }

  private static Label borrowed(String name) {
    return new Label(name, "", "", new Place(0, "", 0));
  }

  private static BitSet all(List<?> items) {
    BitSet all = new BitSet();
    all.set(0, items.size());
    return all;
  }
}
