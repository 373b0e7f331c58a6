package org.dithergen.model;

import java.util.Arrays;
import java.util.List;
import java.util.function.LongFunction;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.dithergen.Internal;
import org.dithergen.spec.Expression;
import org.dithergen.spec.Format;
import org.dithergen.spec.Formula;
import org.dithergen.spec.Limits;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.StreamSpec;

/** The counts that a compiled expression gives after a reset. */
public final class CircuitModel {
  private final StreamSpec spec;
  private final Formula formula;
  private final Draws draws;
  private final Part root;

  /** A subexpression's frame. Its pulses mean something only in the slots that are used. */
  private interface Part {
    boolean[] frame(long[] operands, boolean[] used);
  }

  /** Models the circuit with internal generators. */
  public CircuitModel(StreamSpec spec, String expression) {
    this(spec, expression, RandomSupply.seeded(spec.seed(), spec.lfsrBits()));
  }

  /** Models the circuit with other random bits. */
  @Internal
  public CircuitModel(StreamSpec spec, String expression, RandomSupply supply) {
    this.spec = spec.withoutSobol("a circuit");
    this.formula = Formula.parse(expression);
    this.draws = new Draws(supply, spec.length());
    this.root = part(formula.root());
  }

  /** Returns the variables, in the order in which they first appear. */
  public List<String> variables() {
    return formula.variables();
  }

  /** Returns the next count, 0..N, given one operand for each of the {@link #variables}. */
  public int evaluate(long... operands) {
    Limits.count("operands", operands.length, variables().size());
    Arrays.stream(operands).forEach(x -> Limits.operand(x, spec.width(), false));
    draws.next();
    return Frames.count(root.frame(operands, Frames.unary(spec.length(), spec.length())));
  }

  private Part part(Expression node) {
    if (node instanceof Expression.Variable variable) {
      int index = variables().indexOf(variable.name());
      LongFunction<boolean[]> encoding = Encodings.of(spec, variable.format(), draws, 0);
      return (operands, used) -> dealt(encoding.apply(operands[index]), variable, used);
    }
    if (node instanceof Expression.Constant constant) {
      Supplier<boolean[]> encoding =
          Encodings.constant(constant.number(), spec, constant.format(), draws);
      return (operands, used) -> dealt(encoding.get(), constant, used);
    }
    if (node instanceof Expression.Average average) {
      return average(average);
    }
    List<Part> parts = node.parts().stream().map(this::part).toList();
    if (node instanceof Expression.Complement) {
      return (operands, used) -> not(parts.get(0).frame(operands, used));
    }
    if (node instanceof Expression.Product) {
      return (operands, used) -> {
        boolean[] product = used;
        for (Part factor : parts) {
          product = taken(factor, operands, product);
        }
        return product;
      };
    }
    return (operands, used) -> {
      boolean[] select = parts.get(0).frame(operands, used);
      return or(
          taken(parts.get(1), operands, and(used, select)),
          taken(parts.get(2), operands, and(used, not(select))));
    };
  }

  private Part average(Expression.Average average) {
    int count = average.parts().size();
    int bits = average.choiceBits(spec);
    boolean independent = spec.scheme().hasIndependentPulses();
    long[] words = draws.perPulse(0, independent ? bits : 0);
    LongSupplier first = draws.choice(0, count, independent ? 0 : bits);
    List<Part> terms = average.parts().stream().map(this::part).toList();
    return (operands, used) -> {
      boolean[][] turns = new boolean[count][used.length];
      long turn = first.getAsLong();
      for (int slot = 0; slot < used.length; slot++) {
        if (used[slot]) {
          turns[(int) (independent ? (words[slot] * count) >> bits : turn++ % count)][slot] = true;
        }
      }
      boolean[] result = new boolean[used.length];
      for (int term = 0; term < count; term++) {
        result = or(result, taken(terms.get(term), operands, turns[term]));
      }
      return result;
    };
  }

  /** A spread frame's pulses go, in order, to the slots that use them. */
  private boolean[] dealt(boolean[] frame, Expression.Leaf leaf, boolean[] used) {
    if (leaf.format() == Format.UNARY || spec.scheme().hasIndependentPulses()) {
      return frame;
    }
    boolean[] result = new boolean[frame.length];
    int next = 0;
    for (int slot = 0; slot < frame.length; slot++) {
      if (used[slot]) {
        result[slot] = frame[next++];
      }
    }
    return result;
  }

  /** A part's pulses in the slots that use it, and 0 elsewhere. */
  private static boolean[] taken(Part part, long[] operands, boolean[] used) {
    return and(used, part.frame(operands, used));
  }

  private static boolean[] not(boolean[] a) {
    return Frames.of(a.length, slot -> !a[slot]);
  }

  private static boolean[] and(boolean[] a, boolean[] b) {
    return Pulses.multiply(a, b, Polarity.UNIPOLAR);
  }

  private static boolean[] or(boolean[] a, boolean[] b) {
    return Frames.of(a.length, slot -> a[slot] || b[slot]);
  }
}
