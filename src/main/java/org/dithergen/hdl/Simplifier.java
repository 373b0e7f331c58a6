package org.dithergen.hdl;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Folds constants, drops zero-width values and shares equal expressions. Degenerate sizes then need
 * no special cases in a generator, and no comparison with a foregone result reaches a linter.
 */
final class Simplifier {
  private final List<Node> nodes = new ArrayList<>();
  private final List<@Nullable BigInteger> values = new ArrayList<>();
  private final Map<Node, Integer> shared = new HashMap<>();

  private Simplifier() {}

  /** Rebuilds a netlist in the given topological order. */
  static Netlist simplify(Netlist netlist, int[] order) {
    Simplifier result = new Simplifier();
    int[] moved = new int[order.length];
    IntUnaryOperator map = id -> moved[id];
    BitSet branches = holdingBranches(netlist);
    for (int id : order) {
      Node node = netlist.node(id);
      moved[id] =
          result.add(node instanceof Node.Clocked ? node : node.remap(map), branches.get(id));
    }
    // A clocked node may read nodes that come after it, which only now have their places.
    result.nodes.replaceAll(node -> node instanceof Node.Clocked ? node.remap(map) : node);
    return netlist.rewired(result.nodes, map);
  }

  /** The nodes of an unfinished netlist whose value is known, going by those before each. */
  static BitSet constants(List<Node> nodes) {
    Simplifier result = new Simplifier();
    int[] moved = new int[nodes.size()];
    BitSet known = new BitSet();
    for (int id = 0; id < moved.length; id++) {
      Node node = nodes.get(id);
      int self = id;
      boolean opaque =
          node instanceof Node.Clocked
              || Arrays.stream(node.operands())
                  .anyMatch(operand -> operand == Node.NONE || operand > self);
      // Any node that is never folded or shared stands for a value of which nothing is known.
      moved[id] =
          opaque
              ? result.add(new Node.CellOutput(node.width(), id, ""), false)
              : result.add(node.remap(operand -> moved[operand]), false);
      known.set(id, result.values.get(moved[id]) != null);
    }
    return known;
  }

  /** A flag that is set, cleared or held reads better as if and else than as gates. */
  private static BitSet holdingBranches(Netlist netlist) {
    BitSet muxes = new BitSet();
    for (int id = 0; id < netlist.nodes().size(); id++) {
      if (netlist.node(id) instanceof Node.Register register) {
        List<Integer> branches = netlist.branches(register);
        if (netlist.holds(id, branches)) {
          branches.forEach(muxes::set);
        }
      }
    }
    return muxes;
  }

  private int add(Node node, boolean isBranch) {
    if (node.width() == 0) {
      return constant(0, BigInteger.ZERO);
    } else if (node instanceof Node.Constant constant) {
      return constant(constant.width(), constant.value());
    } else if (node instanceof Node.Not not) {
      return not(not.operand());
    } else if (node instanceof Node.Binary binary) {
      return binary(binary);
    } else if (node instanceof Node.Slice slice) {
      return slice(slice.operand(), slice.lsb(), slice.width());
    } else if (node instanceof Node.Concat concat) {
      return concat(concat.parts());
    } else if (node instanceof Node.Mux mux) {
      return isBranch && values.get(mux.select()) == null ? share(mux) : mux(mux);
    }
    return append(node, node instanceof Node.Wire wire ? values.get(wire.driver()) : null);
  }

  private int append(Node node, @Nullable BigInteger value) {
    nodes.add(node);
    values.add(value);
    return nodes.size() - 1;
  }

  private int share(Node node) {
    return shared.computeIfAbsent(node, key -> append(key, knownValue(key)));
  }

  /**
   * A named constant keeps its name inside a concatenation, whose value is then known all the same.
   */
  private @Nullable BigInteger knownValue(Node node) {
    if (node instanceof Node.Concat concat
        && concat.parts().stream().allMatch(part -> values.get(part) != null)) {
      BigInteger value = BigInteger.ZERO;
      for (int part : concat.parts()) {
        value = value.shiftLeft(width(part)).or(requireNonNull(values.get(part)));
      }
      return value;
    }
    return node instanceof Node.Constant constant ? constant.value() : null;
  }

  private int constant(int width, BigInteger value) {
    return share(new Node.Constant(width, Shape.unsigned(width).wrap(value)));
  }

  private int width(int id) {
    return nodes.get(id).width();
  }

  private boolean isZero(int id) {
    return BigInteger.ZERO.equals(values.get(id));
  }

  private boolean isOnes(int id) {
    BigInteger value = values.get(id);
    return value != null && value.bitCount() == width(id);
  }

  private int not(int operand) {
    BigInteger value = values.get(operand);
    if (value != null) {
      return constant(width(operand), value.not());
    }
    return nodes.get(operand) instanceof Node.Not inner
        ? inner.operand()
        : share(new Node.Not(width(operand), operand));
  }

  private int binary(Node.Binary node) {
    int a = node.left();
    int b = node.right();
    BigInteger left = values.get(a);
    BigInteger right = values.get(b);
    if (left != null && right != null) {
      return constant(node.width(), node.operator().apply(left, width(a), right, width(b)));
    }
    int folded =
        width(a) == 1 && width(b) == 1 && node.width() == 1 && isArithmetic(node.operator())
            ? oneBit(node)
            : switch (node.operator()) {
              case AND -> a == b || isZero(a) || isOnes(b) ? a : keepIf(isZero(b) || isOnes(a), b);
              case OR -> a == b || isOnes(a) || isZero(b) ? a : keepIf(isOnes(b) || isZero(a), b);
              case XOR -> xor(a, b);
              case ADD -> isZero(b) ? a : keepIf(isZero(a), b);
              case SUBTRACT -> isZero(b) ? a : zeroIf(a == b, node);
              case MULTIPLY, MULTIPLY_SIGNED -> zeroIf(isZero(a) || isZero(b), node);
              case EQUAL -> equal(a, b);
              case LESS -> less(a, b);
              case LESS_SIGNED -> zeroIf(a == b, node);
              case SHIFT_LEFT, SHIFT_RIGHT, SHIFT_RIGHT_SIGNED -> keepIf(isZero(a) || isZero(b), a);
            };
    return folded == Node.NONE ? share(node) : folded;
  }

  private static boolean isArithmetic(Operator operator) {
    return operator == Operator.ADD
        || operator == Operator.SUBTRACT
        || operator == Operator.MULTIPLY
        || operator == Operator.LESS;
  }

  /** Arithmetic on single bits is logic. */
  private int oneBit(Node.Binary node) {
    boolean less = node.operator() == Operator.LESS;
    Operator gate = less || node.operator() == Operator.MULTIPLY ? Operator.AND : Operator.XOR;
    return binary(new Node.Binary(1, gate, less ? not(node.left()) : node.left(), node.right()));
  }

  private static int keepIf(boolean condition, int id) {
    return condition ? id : Node.NONE;
  }

  private int zeroIf(boolean condition, Node node) {
    return condition ? constant(node.width(), BigInteger.ZERO) : Node.NONE;
  }

  /** Lint objects to a comparison that the range of its operands decides. */
  private int less(int a, int b) {
    if (a == b || bound(a, false).compareTo(bound(b, true)) >= 0) {
      return constant(1, BigInteger.ZERO);
    }
    return bound(a, true).compareTo(bound(b, false)) < 0 ? constant(1, BigInteger.ONE) : Node.NONE;
  }

  /** The largest or smallest unsigned value, going by the bits that are constant. */
  private BigInteger bound(int id, boolean largest) {
    int source = id;
    while (nodes.get(source) instanceof Node.Wire wire) {
      source = wire.driver();
    }
    BigInteger bound = BigInteger.ZERO;
    for (int part :
        nodes.get(source) instanceof Node.Concat concat ? concat.parts() : List.of(source)) {
      BigInteger free = largest ? Shape.unsigned(width(part)).largest() : BigInteger.ZERO;
      bound = bound.shiftLeft(width(part)).or(Objects.requireNonNullElse(values.get(part), free));
    }
    return bound;
  }

  private int xor(int a, int b) {
    if (a == b) {
      return constant(width(a), BigInteger.ZERO);
    } else if (isOnes(a) || isOnes(b)) {
      return not(isOnes(a) ? b : a);
    }
    return isZero(b) ? a : keepIf(isZero(a), b);
  }

  private int equal(int a, int b) {
    if (a == b) {
      return constant(1, BigInteger.ONE);
    } else if (width(a) == 1 && nodes.get(b) instanceof Node.Constant) {
      return isZero(b) ? not(a) : a;
    }
    return Node.NONE;
  }

  private int mux(Node.Mux node) {
    int select = node.select();
    int high = node.whenHigh();
    int low = node.whenLow();
    if (values.get(select) != null || high == low) {
      return isZero(select) ? low : high;
    }
    if (node.width() == 1 && values.get(low) != null) {
      return isZero(low)
          ? binary(new Node.Binary(1, Operator.AND, select, high))
          : binary(new Node.Binary(1, Operator.OR, not(select), high));
    }
    if (node.width() == 1 && values.get(high) != null) {
      return mux(new Node.Mux(1, not(select), low, high));
    }
    return share(node);
  }

  private int slice(int operand, int lsb, int width) {
    BigInteger value = values.get(operand);
    Node source = nodes.get(operand);
    if (width == source.width()) {
      return operand;
    } else if (value != null) {
      return constant(width, value.shiftRight(lsb));
    } else if (source instanceof Node.Slice outer) {
      return share(new Node.Slice(width, outer.operand(), outer.lsb() + lsb));
    } else if (source instanceof Node.Concat concat) {
      List<Integer> pieces = new ArrayList<>();
      int top = concat.width();
      for (int part : concat.parts()) {
        int bottom = top - width(part);
        int from = Math.max(lsb, bottom);
        int to = Math.min(lsb + width, top);
        if (from < to) {
          pieces.add(slice(part, from - bottom, to - from));
        }
        top = bottom;
      }
      return concat(pieces);
    }
    return share(new Node.Slice(width, operand, lsb));
  }

  private int concat(List<Integer> parts) {
    List<Integer> flat = new ArrayList<>();
    int total = 0;
    for (int part : parts) {
      total += width(part);
      if (nodes.get(part) instanceof Node.Concat inner) {
        inner.parts().forEach(piece -> join(flat, piece));
      } else if (width(part) > 0) {
        join(flat, part);
      }
    }
    return flat.size() == 1 ? flat.get(0) : share(new Node.Concat(total, List.copyOf(flat)));
  }

  /** Appends a part, merging it with a neighbouring constant or slice. */
  private void join(List<Integer> parts, int part) {
    int last = parts.size() - 1;
    if (last >= 0) {
      int before = parts.get(last);
      int width = width(before) + width(part);
      if (nodes.get(before) instanceof Node.Constant high
          && nodes.get(part) instanceof Node.Constant low) {
        parts.set(last, constant(width, high.value().shiftLeft(low.width()).or(low.value())));
        return;
      }
      if (nodes.get(before) instanceof Node.Slice upper
          && nodes.get(part) instanceof Node.Slice lower
          && upper.operand() == lower.operand()
          && upper.lsb() == lower.lsb() + lower.width()) {
        parts.set(last, slice(lower.operand(), lower.lsb(), width));
        return;
      }
    }
    parts.add(part);
  }
}
