package org.dithergen.verilog;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.dithergen.hdl.Netlist;
import org.dithergen.hdl.Node;
import org.dithergen.hdl.Operator;
import org.dithergen.hdl.Shape;
import org.jspecify.annotations.Nullable;

/**
 * Writes nodes as Verilog expressions, and notes which bits of each net they read.
 *
 * <p>Every net is unsigned and operands are equally wide, so Verilog's rules for widths and signs
 * have nothing to decide. {@code $signed} appears only where its effect cannot leak outwards.
 */
final class Expressions {
  /** Icarus takes quadratic time over a replication, and Verilator's lint objects to long ones. */
  private static final int REPLICATED_BITS = 1024;

  private final Netlist netlist;
  private final Nets nets;
  private final BitSet readWhole = new BitSet();
  private final Map<Integer, BitSet> readInPart = new HashMap<>();

  Expressions(Netlist netlist, Nets nets) {
    this.netlist = netlist;
    this.nets = nets;
  }

  /** The node's value: its name if it has one. */
  String use(int id) {
    if (nets.isNet(id)) {
      readWhole.set(nets.home(id));
      return nets.name(id);
    }
    return definition(id);
  }

  /** What the node computes. */
  String definition(int id) {
    Node node = netlist.node(id);
    if (node instanceof Node.Constant constant) {
      return Text.literal(constant.width(), constant.value());
    } else if (node instanceof Node.Wire wire) {
      return use(wire.driver());
    } else if (node instanceof Node.Not not) {
      return not(not.operand());
    } else if (node instanceof Node.Binary binary) {
      return binary(binary, false);
    } else if (node instanceof Node.Slice slice) {
      readInPart
          .computeIfAbsent(nets.home(slice.operand()), key -> new BitSet())
          .set(slice.lsb(), slice.lsb() + slice.width());
      return Text.select(nets.name(slice.operand()), slice.lsb(), slice.width());
    } else if (node instanceof Node.Concat concat) {
      return concatenation(concat.parts());
    }
    Node.Mux mux = (Node.Mux) node;
    String otherwise =
        inlined(mux.whenLow()) instanceof Node.Mux ? use(mux.whenLow()) : term(mux.whenLow());
    return term(mux.select()) + " ? " + term(mux.whenHigh()) + " : " + otherwise;
  }

  /** The runs of a net's bits that no expression so far has read, highest first. */
  List<String> unreadBits(int id) {
    BitSet read = readInPart.get(id);
    if (readWhole.get(id)) {
      return List.of();
    } else if (read == null) {
      return List.of(nets.name(id));
    } else if (nets.isFixed(id)) {
      return List.of();
    }
    List<String> runs = new ArrayList<>();
    int top = read.previousClearBit(netlist.node(id).width() - 1);
    while (top >= 0) {
      int below = read.previousSetBit(top);
      runs.add(Text.select(nets.name(id), below + 1, top - below));
      top = read.previousClearBit(below);
    }
    return runs;
  }

  private @Nullable Node inlined(int id) {
    return nets.isNet(id) ? null : netlist.node(id);
  }

  private Node.@Nullable Binary comparison(int id) {
    if (inlined(id) instanceof Node.Binary binary) {
      Operator operator = binary.operator();
      if (operator == Operator.EQUAL
          || operator == Operator.LESS
          || operator == Operator.LESS_SIGNED) {
        return binary;
      }
    }
    return null;
  }

  /** The node's value, in parentheses unless it binds tighter than any operator. */
  private String term(int id) {
    Node node = inlined(id);
    boolean loose =
        node instanceof Node.Binary
            || node instanceof Node.Mux
            || (node instanceof Node.Not not && comparison(not.operand()) != null);
    return loose ? "(" + use(id) + ")" : use(id);
  }

  private String not(int operand) {
    Node.Binary comparison = comparison(operand);
    if (comparison != null) {
      return binary(comparison, true);
    }
    return (netlist.node(operand).width() == 1 ? "!" : "~") + term(operand);
  }

  private String binary(Node.Binary node, boolean negated) {
    boolean flag = node.width() == 1;
    return switch (node.operator()) {
      case AND -> chain(node, flag ? " && " : " & ");
      case OR -> chain(node, flag ? " || " : " | ");
      case XOR -> chain(node, " ^ ");
      case ADD -> chain(node, " + ");
      case SUBTRACT ->
          isZero(node.left()) && nets.isNet(node.right())
              ? "-" + use(node.right())
              : chain(node, " - ");
      case MULTIPLY -> term(node.left()) + " * " + term(node.right());
      case MULTIPLY_SIGNED -> signed(node.left()) + " * " + signed(node.right());
      case EQUAL -> equal(node, negated);
      case LESS -> less(node, negated, id -> unsigned(id, node));
      case LESS_SIGNED -> less(node, negated, this::signed);
      case SHIFT_LEFT -> term(node.left()) + " << " + term(node.right());
      case SHIFT_RIGHT -> term(node.left()) + " >> " + term(node.right());
      case SHIFT_RIGHT_SIGNED ->
          "$unsigned(" + signed(node.left()) + " >>> " + term(node.right()) + ")";
    };
  }

  private String equal(Node.Binary node, boolean negated) {
    if (isZero(node.right()) && inlined(node.left()) instanceof Node.Not not) {
      return (negated ? "~&" : "&") + term(not.operand());
    }
    return term(node.left()) + (negated ? " != " : " == ") + term(node.right());
  }

  private boolean isZero(int id) {
    return inlined(id) instanceof Node.Constant constant && constant.value().signum() == 0;
  }

  private String chain(Node.Binary node, String symbol) {
    boolean continues =
        inlined(node.left()) instanceof Node.Binary left && left.operator() == node.operator();
    boolean regroups =
        node.operator() != Operator.SUBTRACT
            && node.operator() != Operator.ADD
            && inlined(node.right()) instanceof Node.Binary right
            && right.operator() == node.operator();
    return (continues ? use(node.left()) : term(node.left()))
        + symbol
        + (regroups ? use(node.right()) : term(node.right()));
  }

  private String less(Node.Binary node, boolean negated, IntFunction<String> side) {
    if (nets.isFixed(node.left())) {
      return side.apply(node.right()) + (negated ? " <= " : " > ") + side.apply(node.left());
    }
    return side.apply(node.left()) + (negated ? " >= " : " < ") + side.apply(node.right());
  }

  /** A parameter may be set to either end of its range; the prefix keeps lint quiet if it is. */
  private String unsigned(int id, Node.Binary comparison) {
    boolean parametric = isParametric(comparison.left()) || isParametric(comparison.right());
    return parametric ? "{2'b01, " + use(id) + "}" : term(id);
  }

  private boolean isParametric(int id) {
    return nets.isFixed(id) && nets.dependsOnParameter(id);
  }

  /** The node's value as a two's-complement number. */
  String signed(int id) {
    if (inlined(id) instanceof Node.Constant constant) {
      BigInteger value = Shape.signed(constant.width()).wrap(constant.value());
      if (value.abs().bitLength() < Math.min(constant.width(), Integer.SIZE)) {
        return (value.signum() < 0 ? "-" : "") + constant.width() + "'sd" + value.abs();
      }
    }
    return "$signed(" + use(id) + ")";
  }

  private String replication(int id, int count) {
    if (count > REPLICATED_BITS && netlist.node(id).width() == 1) {
      return "(%s ? ~%s'd0 : %s'd0)".formatted(term(id), count, count);
    }
    return count == 1 ? use(id) : "{" + count + "{" + use(id) + "}}";
  }

  private String concatenation(List<Integer> parts) {
    List<String> items = new ArrayList<>();
    int start = 0;
    while (start < parts.size()) {
      int part = parts.get(start);
      int end = start + 1;
      while (end < parts.size() && parts.get(end) == part) {
        end++;
      }
      items.add(replication(part, end - start));
      start = end;
    }
    return items.size() == 1 ? items.get(0) : "{" + String.join(", ", items) + "}";
  }
}
