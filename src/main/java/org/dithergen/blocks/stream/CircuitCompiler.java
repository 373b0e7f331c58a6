package org.dithergen.blocks.stream;

import static java.util.Objects.requireNonNull;
import static org.dithergen.hdl.Signal.mux;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Expression;
import org.dithergen.spec.Fraction;
import org.dithergen.spec.Precision;
import org.dithergen.spec.StreamSpec;

/** Places an expression's nodes, operands first to last, which is the order in which they draw. */
public final class CircuitCompiler {
  private final ModuleBuilder m;
  private final StreamSpec spec;
  private final Pipeline pipeline;
  private final Map<String, Pipeline.Operand> operands;
  private final Map<String, Integer> uses = new HashMap<>();

  public CircuitCompiler(
      StreamSpec spec, Pipeline pipeline, Map<String, Pipeline.Operand> operands) {
    this.m = pipeline.m;
    this.spec = spec;
    this.pipeline = pipeline;
    this.operands = operands;
  }

  /** The stages that the slowest leaf needs. */
  public static int stages(StreamSpec spec, Expression root) {
    return root.nodes().mapToInt(node -> ownStages(spec, node)).max().orElseThrow();
  }

  private static int ownStages(StreamSpec spec, Expression node) {
    if (node instanceof Expression.Constant constant) {
      int width = Fraction.encoded(constant.number(), spec).width();
      return width == 0 ? 1 : Encoders.stages(spec.withWidth(width), constant.format());
    }
    return node instanceof Expression.Leaf leaf ? Encoders.stages(spec, leaf.format()) : 1;
  }

  private String numbered(String name) {
    return name + "_" + uses.merge(name, 1, Integer::sum);
  }

  private Signal wire(String name, Signal value) {
    return pipeline.stage(0).enter().wire(name, value);
  }

  /** The node's pulse, which matters only in the slots where it is used. */
  public Signal frame(Expression node, Signal used) {
    if (node instanceof Expression.Variable variable) {
      Pipeline.Operand operand = requireNonNull(operands.get(variable.name()));
      return Encoders.paced(pipeline, numbered(variable.name()), operand, variable.format(), used);
    }
    if (node instanceof Expression.Constant constant) {
      return Encoders.constant(
          pipeline, numbered("constant"), constant.number(), spec, constant.format(), used);
    }
    if (node instanceof Expression.Average average) {
      return average(average, used);
    }
    List<Expression> parts = node.parts();
    Signal first = frame(parts.get(0), used);
    if (node instanceof Expression.Complement) {
      return first.not();
    }
    if (node instanceof Expression.Mix) {
      String name = numbered("mix");
      Signal high = frame(parts.get(1), wire(name + "_uses_first", used.and(first)));
      Signal low = frame(parts.get(2), wire(name + "_uses_second", used.and(first.not())));
      return wire(name, mux(first, high, low));
    }
    Signal product = first;
    for (Expression factor : parts.subList(1, parts.size())) {
      String name = numbered("product");
      product =
          wire(name, product.and(frame(factor, wire(name + "_uses_factor", used.and(product)))));
    }
    return product;
  }

  private Signal average(Expression.Average average, Signal used) {
    String name = numbered("average");
    Signal turn = turn(name, average, used);
    Signal pulse = m.constant(1, 0);
    for (int term = 0; term < average.parts().size(); term++) {
      Signal due = wire(name + "_at_term" + term, turn.eq(term));
      Signal part =
          frame(average.parts().get(term), wire(name + "_uses_term" + term, used.and(due)));
      pulse = pulse.or(due.and(part));
    }
    return wire(name, pulse);
  }

  /** Which term gives this slot's pulse. */
  private Signal turn(String name, Expression.Average average, Signal used) {
    Stage stage = pipeline.stage(0);
    int count = average.parts().size();
    int bits = average.choiceBits(spec);
    stage.enter();
    if (spec.scheme().hasIndependentPulses()) {
      return stage.perPulse().choose(name + "_turn", count, bits);
    }
    Signal start =
        bits == 0
            ? m.constant(Precision.indexBits(count), 0)
            : stage.perFrame().choose(name + "_first", count, bits);
    Register turn = m.register(name + "_turn", start.width());
    Signal next =
        Integer.bitCount(count) == 1
            ? turn.add(1)
            : mux(turn.eq(count - 1L), turn.constant(0), turn.add(1));
    return turn.when(stage.timer().free(), start).when(used, next).otherwiseHold();
  }
}
