package org.dithergen.hdl;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;

/**
 * Estimates how slow the logic of a pipeline's zones is, in levels of lookup tables with four
 * inputs. It needs only to be right about which of two paths is the longer.
 */
final class LogicDepth {
  /** A lookup table takes in two or three gates, or nearly two multiplexers. */
  private static final double GATE = 0.35;

  private static final double MULTIPLEXER = 0.6;

  /** The ways into a carry chain and out of it, and its bits that take as long as a level. */
  private static final double CARRY_ENDS = 1.6;

  private static final double CARRY_BITS = 8;

  /** By the first zone of a stage, the depth at which each zone from there on ends. */
  private final double[][] depths;

  /** Given the zone of each node, and the nodes whose value is known. */
  LogicDepth(Draft draft, List<Integer> zones, BitSet constant) {
    int count = Collections.max(zones) + 1;
    depths = new double[count][count];
    for (int first = 0; first < count; first++) {
      double[] arrivals = new double[zones.size()];
      for (int id = 0; id < arrivals.length; id++) {
        Node node = draft.nodes.get(id);
        if (zones.get(id) >= first && !constant.get(id)) {
          arrivals[id] = arrival(node, id, arrivals, draft.nodes, draft.cells);
          depths[first][zones.get(id)] = Math.max(depths[first][zones.get(id)], arrivals[id]);
        }
      }
    }
  }

  /** Of a stage that has the zones first..last. A zone with no node is as quick as can be. */
  double of(int first, int last) {
    return first >= depths.length
        ? 0
        : Arrays.stream(depths[first]).limit(last + 1L).max().orElse(0);
  }

  /** Of the slowest stage, given the registers after each zone. */
  double slowest(List<Integer> counts) {
    double slowest = 0;
    int first = 0;
    for (int zone = 0; zone <= counts.size(); zone++) {
      if (zone == counts.size() || counts.get(zone) > 0) {
        slowest = Math.max(slowest, of(first, zone));
        first = zone + 1;
      }
    }
    return slowest;
  }

  /** A wire that is driven after its declaration counts as a register. */
  private static double arrival(
      Node node, int id, double[] arrivals, List<Node> nodes, List<Netlist.Cell> cells) {
    if (node instanceof Node.Clocked) {
      return 0;
    }
    if (node instanceof Node.CellOutput output) {
      return through(cells.get(output.cell()).module(), output.port());
    }
    return delay(node, nodes)
        + Arrays.stream(node.operands())
            .filter(operand -> operand != Node.NONE && operand < id)
            .mapToDouble(operand -> arrivals[operand])
            .max()
            .orElse(0);
  }

  /** The depth at which an instance's output comes, if its inputs come at once. */
  private static double through(Module module, String port) {
    Netlist netlist = module.netlist();
    double[] arrivals = new double[netlist.nodes().size()];
    Arrays.setAll(
        arrivals, id -> arrival(netlist.node(id), id, arrivals, netlist.nodes(), netlist.cells()));
    Integer output = netlist.outputs().get(port);
    return output == null ? 0 : arrivals[output];
  }

  private static double delay(Node node, List<Node> nodes) {
    if (!(node instanceof Node.Binary binary)) {
      return node instanceof Node.Mux ? MULTIPLEXER : 0;
    }
    int left = nodes.get(binary.left()).width();
    int right = nodes.get(binary.right()).width();
    double chain = left == 1 ? GATE : CARRY_ENDS + Math.max(left, node.width()) / CARRY_BITS;
    return switch (binary.operator()) {
      case AND, OR, XOR -> GATE;
      case EQUAL -> Shape.bitsFor(left - 1L) / 2.0;
      case ADD, SUBTRACT, LESS, LESS_SIGNED -> chain;
      case MULTIPLY, MULTIPLY_SIGNED -> chain + 2 * Shape.bitsFor(Math.min(left, right) - 1L);
      case SHIFT_LEFT, SHIFT_RIGHT, SHIFT_RIGHT_SIGNED -> MULTIPLEXER * right;
    };
  }
}
