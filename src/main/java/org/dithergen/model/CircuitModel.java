package org.dithergen.model;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.LongFunction;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.dithergen.Internal;
import org.dithergen.expr.Expression;
import org.dithergen.expr.Formula;
import org.dithergen.expr.Kernel;
import org.dithergen.spec.Format;
import org.dithergen.spec.Limits;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.StreamSpec;

/** The counts that a compiled expression gives after a reset. */
public final class CircuitModel {
  private final StreamSpec spec;
  private final Formula formula;
  private final Draws draws;
  private final Part root;

  private LongSupplier lastPhase = () -> 0;

  /**
   * A subexpression. Its frame is asked for a pulse in just the slots that use it, in their order.
   */
  private interface Part {
    IntPredicate frame(long[] operands);
  }

  /** Models the circuit with internal generators. */
  public CircuitModel(StreamSpec spec, String expression) {
    this(spec, expression, Polarity.UNIPOLAR);
  }

  /** The same for numbers that may be bipolar. */
  public CircuitModel(StreamSpec spec, String expression, Polarity polarity) {
    this(
        spec,
        Formula.parse(expression, polarity),
        RandomSupply.seeded(spec.seed(), spec.lfsrBits()));
  }

  /** Models the circuit with other random bits. */
  @Internal
  public CircuitModel(StreamSpec spec, Formula formula, RandomSupply supply) {
    this.spec = spec.withoutSobol("a circuit");
    this.formula = formula;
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
    long[] codes =
        Arrays.stream(operands)
            .map(x -> Encodings.code(x, spec.width(), formula.polarity()))
            .toArray();
    draws.next();
    return Frames.count(Frames.of(spec.length(), root.frame(codes)));
  }

  private Part part(Expression node) {
    if (node instanceof Expression.Variable variable) {
      int index = variables().indexOf(variable.name());
      LongFunction<boolean[]> encoding = encoding(variable);
      return operands -> dealt(encoding.apply(operands[index]), variable);
    }
    if (node instanceof Expression.Constant constant) {
      Supplier<boolean[]> encoding =
          Encodings.constant(constant.number(), spec, constant.format(), draws);
      return operands -> dealt(encoding.get(), constant);
    }
    if (node instanceof Expression.Average average) {
      return average(average);
    }
    List<Part> parts = node.parts().stream().map(this::part).toList();
    return operands -> combined(node, start(parts, operands));
  }

  private static IntPredicate[] start(List<Part> parts, long[] operands) {
    IntPredicate[] frames = new IntPredicate[parts.size()];
    Arrays.setAll(frames, index -> parts.get(index).frame(operands));
    return frames;
  }

  private static IntPredicate combined(Expression node, IntPredicate[] frames) {
    if (node instanceof Kernel kernel) {
      return NonlinearOperator.of(kernel, frames);
    } else if (node instanceof Expression.Mix) {
      return slot -> frames[frames[0].test(slot) ? 1 : 2].test(slot);
    }
    return node instanceof Expression.Complement
        ? frames[0].negate()
        : Arrays.stream(frames).reduce(IntPredicate::and).orElseThrow();
  }

  private LongFunction<boolean[]> encoding(Expression.Variable variable) {
    if (variable.format() == Format.UNARY || !spec.scheme().sharesPhases()) {
      return Encodings.of(spec, variable.format(), draws, 0);
    }
    LongSupplier before = lastPhase;
    LongSupplier phase =
        switch (variable.phase()) {
          case OWN -> draws.perFrame(0, spec.width());
          case SAME -> before;
          case OPPOSITE -> () -> (1L << spec.width()) - 1 - before.getAsLong();
        };
    lastPhase = phase;
    return x -> Frames.carries(x, phase.getAsLong(), spec.width(), spec.length());
  }

  private Part average(Expression.Average average) {
    int count = average.parts().size();
    int bits = average.choiceBits(spec);
    boolean independent = spec.scheme().hasIndependentPulses();
    long[] words = draws.perPulse(0, independent ? bits : 0);
    LongSupplier first = draws.choice(0, count, independent ? 0 : bits);
    List<Part> terms = average.parts().stream().map(this::part).toList();
    return operands -> {
      IntPredicate[] frames = start(terms, operands);
      long[] turn = {first.getAsLong()};
      return slot ->
          frames[(int) (independent ? (words[slot] * count) >> bits : turn[0]++ % count)].test(
              slot);
    };
  }

  private IntPredicate dealt(boolean[] frame, Expression.Leaf leaf) {
    return Frames.dealt(frame, leaf.format(), spec.scheme());
  }
}
