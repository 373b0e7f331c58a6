package org.dithergen.expr;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.dithergen.random.Precision;
import org.dithergen.spec.Format;
import org.dithergen.spec.StreamSpec;

/**
 * A circuit's formula, with each operand's format. Every leaf is a frame of its own, with its own
 * random draws, even where two leaves name one variable; only the two operands of a {@link Kernel}
 * may share one.
 *
 * <p>A spread leaf moves to its next pulse only in the slots where its pulse is used. Any k of its
 * pulses in a row hold k times its value, give or take one, so it can meet a frame of any shape and
 * no result ever has to be recoded.
 */
public sealed interface Expression
    permits Expression.Leaf,
        Expression.Complement,
        Expression.Product,
        Expression.Average,
        Expression.Mix,
        Kernel {
  /** The operands, in the order in which they draw random bits. */
  default List<Expression> parts() {
    return List.of();
  }

  /** The exact value. */
  double value(ToDoubleFunction<String> variables);

  /** What the value stays within, by interval arithmetic. */
  Interval range();

  /** This formula for a place where every slot is used, so that its first frame can be unary. */
  Expression leading();

  /** This node and all below it. */
  default Stream<Expression> nodes() {
    return Stream.concat(Stream.of(this), parts().stream().flatMap(Expression::nodes));
  }

  /** An operand that is encoded. */
  sealed interface Leaf extends Expression {
    /** Where its ones lie. */
    Format format();
  }

  /** Where a spread frame's first phase comes from. */
  enum Phase {
    OWN,
    /** It is that of the leaf before. */
    SAME,
    /** It is that of the leaf before, with every bit inverted. */
    OPPOSITE
  }

  /** An input port. */
  record Variable(String name, Format format, Phase phase) implements Leaf {
    @Override
    public Interval range() {
      return Interval.UNIT;
    }

    @Override
    public double value(ToDoubleFunction<String> variables) {
      return variables.applyAsDouble(name);
    }

    @Override
    public Expression leading() {
      return new Variable(name, Format.UNARY, Phase.OWN);
    }
  }

  /** A number in [0, 1]. */
  record Constant(double number, Format format) implements Leaf {
    @Override
    public Interval range() {
      return new Interval(number, number);
    }

    @Override
    public double value(ToDoubleFunction<String> variables) {
      return number;
    }

    @Override
    public Expression leading() {
      return new Constant(number, Format.UNARY);
    }
  }

  /** One minus the operand. */
  record Complement(Expression operand) implements Expression {
    @Override
    public Interval range() {
      return operand.range().complement();
    }

    @Override
    public List<Expression> parts() {
      return List.of(operand);
    }

    @Override
    public double value(ToDoubleFunction<String> variables) {
      return 1 - operand.value(variables);
    }

    @Override
    public Expression leading() {
      return new Complement(operand.leading());
    }
  }

  /** Each factor is used where all before it are 1. */
  record Product(List<Expression> parts) implements Expression {
    @Override
    public Interval range() {
      return parts.stream()
          .map(Expression::range)
          .reduce(new Interval(1, 1), (a, b) -> a.with(b, (x, y) -> x * y));
    }

    @Override
    public double value(ToDoubleFunction<String> variables) {
      return parts.stream().mapToDouble(part -> part.value(variables)).reduce(1, (a, b) -> a * b);
    }

    /** Unary frames cost least, so the factor that can have most of them goes first. */
    @Override
    public Expression leading() {
      Comparator<Expression> unaryLeaves =
          Comparator.comparingLong(
              part ->
                  part.leading()
                      .nodes()
                      .filter(n -> n instanceof Leaf leaf && leaf.format() == Format.UNARY)
                      .count());
      List<Expression> factors = new ArrayList<>(parts);
      Expression first = Collections.max(factors, unaryLeaves);
      factors.remove(first);
      factors.add(0, first.leading());
      return new Product(factors);
    }
  }

  /** The terms are used in turn. */
  record Average(List<Expression> parts) implements Expression {
    @Override
    public Interval range() {
      return Kernel.total(parts).map(sum -> sum / parts.size());
    }

    @Override
    public double value(ToDoubleFunction<String> variables) {
      return parts.stream().mapToDouble(part -> part.value(variables)).sum() / parts.size();
    }

    /**
     * Every k-th slot of a unary frame is a fair sample of it, which is not so for a spread one.
     */
    @Override
    public Expression leading() {
      return new Average(
          parts.stream()
              .map(
                  part ->
                      part.nodes().allMatch(n -> n instanceof Leaf || n instanceof Complement)
                          ? part.leading()
                          : part)
              .toList());
    }

    /** The random bits that choose a term. */
    public int choiceBits(StreamSpec spec) {
      int bits = Precision.indexBits(parts.size());
      if (!spec.scheme().isRandom()) {
        return 0;
      }
      return Integer.bitCount(parts.size()) == 1 ? bits : bits + Fraction.bits(spec);
    }
  }

  /** High is used where select is 1, and low elsewhere. */
  record Mix(Expression select, Expression high, Expression low) implements Expression {
    @Override
    public Interval range() {
      Interval share = select.range();
      Interval first = high.range();
      Interval second = low.range();
      DoubleFunction<Interval> at = s -> first.with(second, (a, b) -> s * a + (1 - s) * b);
      Interval one = at.apply(share.least());
      Interval other = at.apply(share.greatest());
      return new Interval(
          Math.min(one.least(), other.least()), Math.max(one.greatest(), other.greatest()));
    }

    @Override
    public List<Expression> parts() {
      return List.of(select, high, low);
    }

    @Override
    public double value(ToDoubleFunction<String> variables) {
      double share = select.value(variables);
      return share * high.value(variables) + (1 - share) * low.value(variables);
    }

    @Override
    public Expression leading() {
      return new Mix(select.leading(), high, low);
    }
  }
}
