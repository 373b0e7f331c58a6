package org.dithergen.expr;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A sum of numbers in [-1, 1] as it is written, which may still leave that range.
 *
 * @param floored whether a max around it holds it to -1 or more
 * @param capped whether a min around it holds it to 1 or less
 */
record SignedSum(double constant, List<Term> terms, boolean floored, boolean capped) {

  /** A weight in (0, 1] times the number that a frame stands for, which lies in the range. */
  record Term(double weight, Expression share, Interval range) {
    /** With all that the frame's own range allows. */
    static Term of(Expression share) {
      return new Term(1, share, share.range().map(part -> 2 * part - 1));
    }

    Term times(double factor) {
      return factor < 0
          ? new Term(
              -factor * weight, negated(share), new Interval(-range.greatest(), -range.least()))
          : new Term(factor * weight, share, range);
    }
  }

  static SignedSum of(double constant) {
    return new SignedSum(constant, List.of(), false, false);
  }

  static SignedSum of(Term term) {
    return new SignedSum(0, List.of(term), false, false);
  }

  static Expression negated(Expression share) {
    return share instanceof Expression.Complement inverse
        ? inverse.operand()
        : new Expression.Complement(share);
  }

  boolean isConstant() {
    return terms.isEmpty();
  }

  boolean isHeld() {
    return floored || capped;
  }

  /** By a factor in [-1, 1]. */
  SignedSum times(double factor) {
    return new SignedSum(
        constant * factor,
        terms.stream().map(term -> term.times(factor)).filter(term -> term.weight > 0).toList(),
        false,
        false);
  }

  SignedSum plus(SignedSum other) {
    return new SignedSum(
        constant + other.constant,
        Stream.concat(terms.stream(), other.terms.stream()).toList(),
        false,
        false);
  }

  SignedSum held(boolean below) {
    return new SignedSum(constant, terms, floored || below, capped || !below);
  }

  private Interval range() {
    return terms.stream()
        .map(term -> term.range.map(value -> term.weight * value))
        .reduce(new Interval(constant, constant), Interval::plus);
  }

  /** As one term, held to [-1, 1]. A lone one keeps its weight. */
  Term whole() {
    return terms.size() == 1 && constant == 0
        ? terms.get(0)
        : new Term(1, share(), range().map(value -> Math.max(-1, Math.min(1, value))));
  }

  boolean mayLeaveTheRange() {
    Interval range = range();
    return (!floored && range.least() < -1 - Terms.ROUNDOFF)
        || (!capped && range.greatest() > 1 + Terms.ROUNDOFF);
  }

  /** Its frame. Weights that add up to at most 1 need only multiplexers. */
  Expression share() {
    double weights = terms.stream().mapToDouble(Term::weight).sum();
    if (isConstant()) {
      return FormulaParts.constant(shareOf(constant));
    }
    return weights + Math.abs(constant) <= 1 + Terms.ROUNDOFF
        ? mixed(1 - weights)
        : saturated(weights);
  }

  private static double shareOf(double value) {
    return Interval.UNIT.nearest((value + 1) / 2);
  }

  /** Given the weight that the terms leave for the constant. */
  private Expression mixed(double spare) {
    List<Term> all = new ArrayList<>(terms);
    if (spare > Terms.ROUNDOFF) {
      all.add(Term.of(FormulaParts.constant(shareOf(constant / spare))).times(spare));
    }
    Term last = all.get(all.size() - 1);
    if (all.size() > 1
        && all.stream().allMatch(term -> Math.abs(term.weight - last.weight) < Terms.ROUNDOFF)) {
      return new Expression.Average(all.stream().map(Term::share).toList());
    }
    Expression rest = last.share;
    double weight = last.weight;
    for (int index = all.size() - 2; index >= 0; index--) {
      Term term = all.get(index);
      weight += term.weight;
      rest = new Expression.Mix(FormulaParts.constant(term.weight / weight), term.share, rest);
    }
    return rest;
  }

  /** The share of a sum is that of its terms' shares, and (1 + constant - weights) / 2. */
  private Expression saturated(double weights) {
    List<Expression> parts = new ArrayList<>();
    for (Term term : terms) {
      parts.add(
          term.weight == 1
              ? term.share
              : new Expression.Product(List.of(term.share, FormulaParts.constant(term.weight))));
    }
    double offset = Math.max(-weights, Math.min(1, (1 + constant - weights) / 2));
    for (double left = Math.abs(offset); left > Terms.ROUNDOFF; left--) {
      parts.add(FormulaParts.constant(Math.min(1, left)));
    }
    return parts.size() == 1
        ? parts.get(0)
        : Kernel.of(Kernel.Operator.SUM, parts, offset > 0 ? parts.size() : terms.size());
  }
}
