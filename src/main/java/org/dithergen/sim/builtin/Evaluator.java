package org.dithergen.sim.builtin;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import org.dithergen.hdl.Node;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Topological;
import org.dithergen.sim.driver.Pins;

/** Holds a value for every node, and settles the logic between the registers. */
public final class Evaluator {
  private final Node[] nodes;
  private final int[] widths;

  /** The nodes that compute something, each after its operands. */
  private final int[] order;

  /** Whether a node and all of its operands fit a long, as nearly all do. */
  private final boolean[] isNarrow;

  /** For each node, the places in the order of those that read it. */
  private final int[][] readers;

  /** The places in the order whose operands have changed. */
  private final BitSet stale = new BitSet();

  private final long[] narrow;
  private final BigInteger[] wide;

  public Evaluator(List<Node> netlist) {
    nodes = netlist.toArray(Node[]::new);
    widths = netlist.stream().mapToInt(Node::width).toArray();
    narrow = new long[nodes.length];
    wide = new BigInteger[nodes.length];
    Arrays.fill(wide, BigInteger.ZERO);
    isNarrow = new boolean[nodes.length];
    IntFunction<int[]> operands =
        id -> nodes[id] instanceof Node.Clocked ? new int[0] : nodes[id].operands();
    order =
        Arrays.stream(
                Topological.order(
                    nodes.length,
                    operands,
                    loop -> new IllegalStateException("elaboration missed a loop")))
            .filter(id -> operands.apply(id).length > 0)
            .toArray();
    readers = readers(operands);
    stale.set(0, order.length);
    for (int id = 0; id < nodes.length; id++) {
      isNarrow[id] = fits(id) && Arrays.stream(operands.apply(id)).allMatch(this::fits);
      if (nodes[id] instanceof Node.Constant constant) {
        set(id, constant.value());
      } else if (nodes[id] instanceof Node.Parameter parameter) {
        set(id, parameter.fallback());
      }
    }
  }

  private int[][] readers(IntFunction<int[]> operands) {
    int[] counts = new int[nodes.length];
    Arrays.stream(order)
        .flatMap(id -> Arrays.stream(operands.apply(id)))
        .forEach(id -> counts[id]++);
    int[][] places = new int[nodes.length][];
    Arrays.setAll(places, id -> new int[counts[id]]);
    for (int place = 0; place < order.length; place++) {
      for (int operand : operands.apply(order[place])) {
        places[operand][--counts[operand]] = place;
      }
    }
    return places;
  }

  private void changed(int id) {
    for (int place : readers[id]) {
      stale.set(place);
    }
  }

  /** Whether the node's value is kept as a long. */
  boolean fits(int id) {
    return widths[id] <= Long.SIZE;
  }

  long getLong(int id) {
    return narrow[id];
  }

  void setLong(int id, long value) {
    long bits = value & Pins.mask(widths[id], 0);
    if (narrow[id] != bits) {
      narrow[id] = bits;
      changed(id);
    }
  }

  public BigInteger get(int id) {
    return fits(id) ? Shape.unsigned(Long.SIZE).wrap(BigInteger.valueOf(narrow[id])) : wide[id];
  }

  void set(int id, BigInteger value) {
    if (fits(id)) {
      setLong(id, value.longValue());
    } else if (!wide[id].equals(value)) {
      wide[id] = Shape.unsigned(widths[id]).wrap(value);
      changed(id);
    }
  }

  /** Works out only what a change has reached, so logic that stands still costs nothing. */
  public void settle() {
    for (int place = stale.nextSetBit(0); place >= 0; place = stale.nextSetBit(place + 1)) {
      int id = order[place];
      if (isNarrow[id]) {
        setLong(id, computeNarrow(nodes[id]));
      } else {
        set(id, computeWide(nodes[id]));
      }
    }
    stale.clear();
  }

  private long computeNarrow(Node node) {
    if (node instanceof Node.Wire wire) {
      return narrow[wire.driver()];
    } else if (node instanceof Node.Binary binary) {
      return binary(binary);
    } else if (node instanceof Node.Slice slice) {
      return narrow[slice.operand()] >>> slice.lsb();
    } else if (node instanceof Node.Not not) {
      return ~narrow[not.operand()];
    } else if (node instanceof Node.Mux mux) {
      return narrow[narrow[mux.select()] != 0 ? mux.whenHigh() : mux.whenLow()];
    }
    long joined = 0;
    for (int part : ((Node.Concat) node).parts()) {
      joined = (joined << widths[part]) | narrow[part];
    }
    return joined;
  }

  private long binary(Node.Binary node) {
    long a = narrow[node.left()];
    long b = narrow[node.right()];
    return switch (node.operator()) {
      case AND -> a & b;
      case OR -> a | b;
      case XOR -> a ^ b;
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case MULTIPLY_SIGNED -> signed(node.left()) * signed(node.right());
      case EQUAL -> a == b ? 1 : 0;
      case LESS -> Long.compareUnsigned(a, b) < 0 ? 1 : 0;
      case LESS_SIGNED -> signed(node.left()) < signed(node.right()) ? 1 : 0;
      case SHIFT_LEFT -> b < Long.SIZE ? a << b : 0;
      case SHIFT_RIGHT -> b < Long.SIZE ? a >>> b : 0;
      case SHIFT_RIGHT_SIGNED -> signed(node.left()) >> Math.min(b, Long.SIZE - 1);
    };
  }

  private long signed(int id) {
    int spare = Long.SIZE - widths[id];
    return (narrow[id] << spare) >> spare;
  }

  private BigInteger computeWide(Node node) {
    if (node instanceof Node.Wire wire) {
      return get(wire.driver());
    } else if (node instanceof Node.Binary b) {
      return b.operator().apply(get(b.left()), widths[b.left()], get(b.right()), widths[b.right()]);
    } else if (node instanceof Node.Slice slice) {
      return get(slice.operand()).shiftRight(slice.lsb());
    } else if (node instanceof Node.Not not) {
      return get(not.operand()).not();
    } else if (node instanceof Node.Mux mux) {
      return get(narrow[mux.select()] != 0 ? mux.whenHigh() : mux.whenLow());
    }
    BigInteger joined = BigInteger.ZERO;
    for (int part : ((Node.Concat) node).parts()) {
      joined = joined.shiftLeft(widths[part]).or(get(part));
    }
    return joined;
  }
}
