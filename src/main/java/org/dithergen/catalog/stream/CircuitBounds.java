package org.dithergen.catalog.stream;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.catalog.contract.Claim;
import org.dithergen.expr.Drift;
import org.dithergen.expr.Expression;
import org.dithergen.expr.Formula;
import org.dithergen.expr.Fraction;
import org.dithergen.expr.Kernel;
import org.dithergen.spec.Format;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.StreamSpec;

/** What a circuit promises of its error. */
final class CircuitBounds {
  private final StreamSpec spec;
  private final Formula formula;

  CircuitBounds(StreamSpec spec, Formula formula) {
    this.spec = spec;
    this.formula = formula;
  }

  /**
   * The kernels that lie within no other. What is above them is linear in each, and adds no bias.
   */
  private static Stream<Kernel> outermost(Expression node) {
    return node instanceof Kernel kernel
        ? Stream.of(kernel)
        : node.parts().stream().flatMap(CircuitBounds::outermost);
  }

  boolean isLinear() {
    return outermost(formula.root()).findAny().isEmpty();
  }

  /**
   * For each operator that is not linear, the most bias that a use of it can have with all that is
   * within it.
   */
  Map<String, Double> biasByOperator() {
    Map<String, Double> biases = new LinkedHashMap<>();
    formula
        .root()
        .nodes()
        .forEach(
            node -> {
              if (node instanceof Kernel kernel) {
                biases.merge(kernel.operator().word(), bias(kernel), Math::max);
              }
            });
    return biases;
  }

  /** Only constants can have no drift, and no kernel is called unbiased for that. */
  private double bias(Kernel kernel) {
    return Math.min(spec.length(), Math.max(1, Drift.mean(spec, kernel)));
  }

  Bounds bounds() {
    Bounds linear = linear();
    if (isLinear()) {
      return linear;
    }
    OptionalDouble worst =
        linear.worst().stream()
            .map(any -> Math.min(spec.length(), Math.max(1, Drift.worst(spec, formula.root()))))
            .findFirst();
    return new Bounds(
        linear.unit(),
        Math.min(
            worst.orElse(spec.length()),
            linear.bias() + outermost(formula.root()).mapToDouble(this::bias).sum()),
        worst);
  }

  /** Errors add up at most: no linear node's result moves further than its operands together. */
  private Bounds linear() {
    double fixed = 0;
    double dither = 0;
    double worst = 0;
    for (Expression node : formula.root().nodes().toList()) {
      if (node instanceof Expression.Average average) {
        int terms = average.parts().size();
        boolean exact = Integer.bitCount(terms) == 1 || !spec.scheme().isRandom();
        fixed += exact ? 0 : Math.scalb((double) terms * spec.length(), -average.choiceBits(spec));
        worst += terms;
      } else if (node instanceof Expression.Leaf) {
        fixed +=
            node instanceof Expression.Constant constant
                ? Fraction.rounding(constant.number(), spec)
                : 0;
        StreamSpec own =
            node instanceof Expression.Constant ? spec.withWidth(Fraction.bits(spec)) : spec;
        dither += StreamBounds.truncation(own) + StreamBounds.phase(own);
        worst += 1;
      }
    }
    return StreamBounds.of(spec, dither, worst, worst).plus(fixed);
  }

  /**
   * The bound on one error at these operand codes, which a quotient or a root makes depend on them.
   */
  Optional<ToDoubleFunction<long[]>> worstAt() {
    return isLinear() || linear().worst().isEmpty()
        ? Optional.empty()
        : Optional.of(codes -> Drift.at(spec, formula.root(), values(codes)));
  }

  private ToDoubleFunction<String> values(long[] codes) {
    double zero = formula.polarity() == Polarity.BIPOLAR ? 0.5 : 0;
    return name ->
        zero + Math.scalb((double) codes[formula.variables().indexOf(name)], -spec.width());
  }

  /** That bound, for a proof. */
  Optional<Claim> claim() {
    return worstAt()
        .flatMap(
            bound ->
                StreamClaims.tabulated(
                    spec,
                    formula.variables().size(),
                    codes -> spec.length() * formula.root().value(values(codes)),
                    bound));
  }

  /** Why running every entropy word would not give the exact bias. */
  Optional<String> biasObstacle() {
    if (!isLinear() && (spec.scheme().hasIndependentPulses() || spec.scheme().hasDelta())) {
      return Optional.of(
          "the bias of "
              + String.join(", ", biasByOperator().keySet())
              + " can be enumerated only where a frame has one draw; choose --scheme systematic or deterministic");
    }
    return formula.root().nodes().flatMap(node -> biasObstacle(node).stream()).findFirst();
  }

  private Optional<String> biasObstacle(Expression node) {
    int width =
        node instanceof Expression.Constant constant
            ? Fraction.encoded(constant.number(), spec).width()
            : spec.width();
    return node instanceof Expression.Leaf leaf && leaf.format() == Format.SPREAD && width > 0
        ? StreamBounds.biasObstacle(spec.withWidth(width))
        : Optional.empty();
  }
}
