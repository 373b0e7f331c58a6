package org.dithergen.prove;

import static java.math.BigInteger.ONE;
import static java.math.BigInteger.ZERO;

import java.math.BigInteger;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dithergen.hdl.Netlist;
import org.dithergen.hdl.Node;
import org.dithergen.hdl.Shape;

/**
 * One cycle of a netlist as SMT-LIB terms over the integers. A node's term is only congruent to its
 * bits, and its range is kept with it; so a remainder is taken only where a value can really wrap,
 * and products stay polynomials.
 */
final class IntegerTerms {
  private final Netlist netlist;
  private final StringBuilder script;
  private final String prefix;
  private final boolean forgets;
  private final Map<Integer, Term> terms = new HashMap<>();
  private final Map<String, Term> quotients = new HashMap<>();

  /** An expression, and the least and the greatest value that it can have. */
  private record Term(String text, BigInteger least, BigInteger most) {
    static Term of(BigInteger value) {
      return new Term(
          value.signum() < 0 ? "(- " + value.negate() + ")" : value.toString(), value, value);
    }

    static Term truth(String condition) {
      return new Term("(ite " + condition + " 1 0)", ZERO, ONE);
    }

    Term plus(Term other) {
      return new Term(call("+", text, other.text), least.add(other.least), most.add(other.most));
    }

    Term minus(Term other) {
      return new Term(
          call("-", text, other.text), least.subtract(other.most), most.subtract(other.least));
    }

    Term times(Term other) {
      List<BigInteger> corners =
          List.of(
              least.multiply(other.least),
              least.multiply(other.most),
              most.multiply(other.least),
              most.multiply(other.most));
      return new Term(
          call("*", text, other.text), Collections.min(corners), Collections.max(corners));
    }
  }

  /**
   * Adds to the script, under names with the prefix. Inputs and registers may have any value.
   *
   * @param forgets whether each wire of several bits may have any value in its range too
   */
  IntegerTerms(Netlist netlist, StringBuilder script, String prefix, boolean forgets) {
    this.forgets = forgets;
    this.netlist = netlist;
    this.script = script;
    this.prefix = prefix;
  }

  static String call(String function, String... arguments) {
    return "(" + function + " " + String.join(" ", arguments) + ")";
  }

  private static Term power(int exponent) {
    return Term.of(ONE.shiftLeft(exponent));
  }

  /** Gives a register the value of a term, before anything has asked for it. */
  void fix(int register, String value) {
    script.append("(define-fun %s%s () Int %s)\n".formatted(prefix, register, value));
    terms.put(
        register,
        new Term(
            prefix + register,
            ZERO,
            Shape.unsigned(netlist.node(register).width()).wrap(ONE.negate())));
  }

  /** The formula that a node of one bit is 1. */
  String isHigh(int id) {
    return call("=", value(id), "1");
  }

  /** The node's bits as an unsigned number. */
  String value(int id) {
    return unsigned(id).text;
  }

  /** Rounded down. Solvers do best with a choice of two, or else with a plain unknown. */
  private Term quotient(Term term, int places) {
    Term least = Term.of(term.least.shiftRight(places));
    Term most = Term.of(term.most.shiftRight(places));
    if (places == 0 || least.equals(most)) {
      return places == 0 ? term : least;
    }
    if (most.least.subtract(least.least).equals(ONE)) {
      return new Term(
          call("ite", call("<", term.text, most.times(power(places)).text), least.text, most.text),
          least.least,
          most.most);
    }
    return quotients.computeIfAbsent(
        term.text + " " + places,
        unused -> {
          Term quotient = unknown(prefix + "_quotient" + quotients.size(), least.least, most.most);
          Term rest = term.minus(quotient.times(power(places)));
          script.append(
              "(assert (and (<= 0 %1$s) (< %1$s %2$s)))\n"
                  .formatted(rest.text, power(places).text));
          return quotient;
        });
  }

  /** The congruent value among the 2^width from the floor up. */
  private Term within(Term term, BigInteger floor, int width) {
    Term turns = quotient(floor.signum() == 0 ? term : term.minus(Term.of(floor)), width);
    if (turns.equals(Term.of(ZERO))) {
      return term;
    }
    Term near = term.minus(turns.times(power(width)));
    return new Term(
        near.text,
        near.least.max(floor),
        near.most.min(floor.add(ONE.shiftLeft(width)).subtract(ONE)));
  }

  private Term unknown(String name, BigInteger least, BigInteger most) {
    script.append(
        "(declare-const %1$s Int)\n(assert (<= %2$s %1$s %3$s))\n"
            .formatted(name, Term.of(least).text, Term.of(most).text));
    return new Term(name, least, most);
  }

  private Term unsigned(int id) {
    return within(term(id), ZERO, netlist.node(id).width());
  }

  private Term signed(int id) {
    int width = netlist.node(id).width();
    return within(term(id), ONE.shiftLeft(width - 1).negate(), width);
  }

  private Term term(int id) {
    Term known = terms.get(id);
    if (known == null) {
      known = name(id, netlist.node(id));
      terms.put(id, known);
    }
    return known;
  }

  private Term name(int id, Node node) {
    String name = prefix + id;
    if (node instanceof Node.Input || node instanceof Node.Register) {
      return unknown(name, ZERO, Shape.unsigned(node.width()).wrap(ONE.negate()));
    }
    Term term = workOut(node);
    if (term.least.equals(term.most)) {
      return Term.of(term.least);
    }
    if (forgets && node instanceof Node.Wire && node.width() > 1) {
      return unknown(name, term.least, term.most);
    }
    if (!term.text.startsWith("(")) {
      return term;
    }
    script.append("(define-fun %s () Int %s)\n".formatted(name, term.text));
    return new Term(name, term.least, term.most);
  }

  private Term workOut(Node node) {
    if (node instanceof Node.Constant constant) {
      // Only a wide constant is taken for a negative one.
      return Term.of(
          node.width() > Long.SIZE
              ? Shape.signed(node.width()).wrap(constant.value())
              : constant.value());
    } else if (node instanceof Node.Wire wire) {
      return term(wire.driver());
    } else if (node instanceof Node.Not not) {
      return power(node.width()).minus(Term.of(ONE)).minus(term(not.operand()));
    } else if (node instanceof Node.Slice slice) {
      return quotient(term(slice.operand()), slice.lsb());
    } else if (node instanceof Node.Concat concat) {
      return joined(concat.parts());
    } else if (node instanceof Node.Mux mux) {
      Term high = term(mux.whenHigh());
      Term low = term(mux.whenLow());
      return new Term(
          call("ite", isHigh(mux.select()), high.text, low.text),
          high.least.min(low.least),
          high.most.max(low.most));
    } else if (node instanceof Node.Binary binary) {
      return binary(binary);
    }
    throw new IllegalArgumentException("an arithmetic proof cannot have " + node);
  }

  private Term joined(List<Integer> parts) {
    Term sum = term(parts.get(0));
    int next = 1;
    // Copies of a sign bit, such as those of an extension, are one negative digit.
    while (next < parts.size()
        && parts.get(next).equals(parts.get(0))
        && netlist.node(parts.get(0)).width() == 1) {
      sum = Term.of(ZERO).minus(unsigned(parts.get(next++)));
    }
    for (int part : parts.subList(next, parts.size())) {
      sum = sum.times(power(netlist.node(part).width())).plus(unsigned(part));
    }
    return sum;
  }

  private Term binary(Node.Binary node) {
    int a = node.left();
    int b = node.right();
    boolean wraps =
        node.width() == netlist.node(a).width() && node.width() == netlist.node(b).width();
    return switch (node.operator()) {
      case AND -> logic("and", node);
      case OR -> logic("or", node);
      case XOR -> logic("xor", node);
      case ADD -> term(a).plus(term(b));
      case SUBTRACT -> term(a).minus(term(b));
      case MULTIPLY -> wraps ? term(a).times(term(b)) : unsigned(a).times(unsigned(b));
      case MULTIPLY_SIGNED -> wraps ? term(a).times(term(b)) : signed(a).times(signed(b));
      case EQUAL ->
          Term.truth(
              netlist.node(a).width() > Long.SIZE
                  ? call("=", signed(a).text, signed(b).text)
                  : call("=", value(a), value(b)));
      case LESS -> Term.truth(call("<", value(a), value(b)));
      case LESS_SIGNED -> Term.truth(call("<", signed(a).text, signed(b).text));
      case SHIFT_LEFT, SHIFT_RIGHT, SHIFT_RIGHT_SIGNED ->
          throw new IllegalArgumentException("an arithmetic proof cannot shift by a signal");
    };
  }

  private Term logic(String function, Node.Binary node) {
    if (node.width() != 1) {
      throw new IllegalArgumentException(
          "an arithmetic proof can have '" + function + "' of single bits only");
    }
    return Term.truth(call(function, isHigh(node.left()), isHigh(node.right())));
  }
}
