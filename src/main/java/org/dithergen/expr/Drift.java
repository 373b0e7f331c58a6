package org.dithergen.expr;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.dithergen.spec.Format;
import org.dithergen.spec.StreamSpec;

/**
 * Bounds on how far the ones of an expression's frame stray from its value times the slots that
 * have used it, in pulses. They give a circuit's stated errors, and the sizes of its kernels'
 * counters.
 *
 * <p>A spread leaf strays by less than 1, over its first slots or over any run of them. The drifts
 * of operands add up, except that a quotient divides them by its larger operand, and a root by its
 * result.
 */
public final class Drift {
  /** Makes a bound that can be reached one that cannot. */
  private static final double STRICT = 1.0 / 64;

  private final StreamSpec spec;

  /** What a leaf, or a choice of terms, adds by chance. */
  private final double noise;

  private final ToDoubleFunction<Expression> least;

  private Drift(StreamSpec spec, double noise, ToDoubleFunction<Expression> least) {
    this.spec = spec;
    this.noise = noise;
    this.least = least;
  }

  /**
   * From the first slot on, at any operands; for a scheme whose leaves draw no more than a phase.
   */
  public static double worst(StreamSpec spec, Expression node) {
    return new Drift(spec, 0, part -> part.range().least()).fromStart(node);
  }

  /** The same at these operands. */
  public static double at(StreamSpec spec, Expression node, ToDoubleFunction<String> variables) {
    return new Drift(spec, 0, part -> part.value(variables)).fromStart(node);
  }

  /**
   * A bound on the mean size of the drift, in any scheme. A dither sample's variance is below 1,
   * and by Doob's inequality independent pulses stray by at most the root of N on average.
   */
  public static double mean(StreamSpec spec, Expression node) {
    double noise =
        spec.scheme().hasIndependentPulses()
            ? Math.sqrt(spec.length())
            : spec.scheme().hasDelta() ? 1 + STRICT : 0;
    return new Drift(spec, noise, part -> part.range().least()).fromStart(node);
  }

  /**
   * The most whole pulses by which some frames together can get ahead of their rates, or fall
   * behind, in any run of slots. A counter that holds this many loses nothing where it saturates.
   */
  public static long slack(StreamSpec spec, List<Expression> operands) {
    long most = (long) spec.length() * operands.size();
    if (spec.scheme().hasIndependentPulses()) {
      return most;
    }
    return (long)
        Math.max(
            0,
            Math.min(
                (double) most,
                Math.ceil(operands.stream().mapToDouble(ofRates(spec)::inAnyRun).sum()) - 1));
  }

  /** As {@link #worst}, against whatever rate the frame has drawn. */
  public static double fromRate(StreamSpec spec, Expression node) {
    return spec.scheme().hasIndependentPulses() ? spec.length() : ofRates(spec).fromStart(node);
  }

  /** A dither sample, even of a constant, may have any rate. */
  private static Drift ofRates(StreamSpec spec) {
    return new Drift(spec, 0, part -> spec.scheme().hasDelta() ? 0 : part.range().least());
  }

  private double fromStart(Expression node) {
    if (node instanceof Expression.Leaf leaf) {
      return ofLeaf(leaf) * (1 + noise)
          + (leaf instanceof Expression.Constant constant
              ? Fraction.rounding(constant.number(), spec)
              : 0);
    }
    double[] parts = node.parts().stream().mapToDouble(this::fromStart).toArray();
    double sum = Arrays.stream(parts).sum();
    double drift = sum + (node instanceof Expression.Average average ? ofTurns(average) : 0);
    if (node instanceof Kernel kernel) {
      double larger = kernel.parts().stream().mapToDouble(least).max().orElseThrow();
      double shared = kernel.isPaired(spec.scheme()) ? 1 : sum;
      drift =
          switch (kernel.operator()) {
            case SUM, DISTANCE -> shared;
            case MINIMUM, MAXIMUM -> Math.max(parts[0], parts[1]);
            case QUOTIENT -> larger > 0 ? sum / larger : Double.POSITIVE_INFINITY;
            case ROOT ->
                Math.sqrt(
                        Math.min(
                            spec.length() * sum,
                            larger > 0 ? sum * sum / larger : Double.POSITIVE_INFINITY))
                    + 0.5
                    + STRICT;
          };
    }
    return Math.min(drift, spec.length() + STRICT);
  }

  private double inAnyRun(Expression node) {
    if (node instanceof Expression.Leaf leaf) {
      return ofLeaf(leaf);
    }
    double sum = node.parts().stream().mapToDouble(this::inAnyRun).sum();
    double drift = sum + (node instanceof Expression.Average average ? ofTurns(average) : 0);
    if (node instanceof Kernel kernel) {
      drift =
          switch (kernel.operator()) {
            case SUM, MINIMUM, MAXIMUM -> sum;
            case DISTANCE -> 2 * sum;
            case QUOTIENT, ROOT -> 2 * fromStart(kernel);
          };
    }
    return Math.min(drift, spec.length() + STRICT);
  }

  private double ofLeaf(Expression.Leaf leaf) {
    return leaf instanceof Expression.Constant constant
            && Fraction.nearest(constant.number(), spec).width() == 0
        ? 0
        : 1;
  }

  /**
   * Some of n terms have had one turn more than the others. A unary term is sampled, which costs a
   * pulse.
   */
  private double ofTurns(Expression.Average average) {
    int terms = average.parts().size();
    boolean samples =
        average
            .nodes()
            .anyMatch(
                node -> node instanceof Expression.Leaf leaf && leaf.format() == Format.UNARY);
    return (samples ? terms : terms / 4.0 + STRICT)
        + (spec.scheme().hasIndependentPulses() ? noise : 0);
  }
}
