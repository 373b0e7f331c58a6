package org.dithergen.blocks;

import static java.util.Objects.requireNonNull;
import static org.dithergen.hdl.Signal.mux;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Expression;
import org.dithergen.spec.Formula;
import org.dithergen.spec.Fraction;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.Precision;
import org.dithergen.spec.StreamSpec;

/**
 * An expression as hardware: one port for each variable (in_valid, in_ready), and out a count that
 * stands for N times the value (out_valid, out_ready, result).
 *
 * <p>The language has variables, constants in [0, 1], parentheses, {@code *}, {@code ^} with a
 * whole exponent, {@code 1-x}, {@code avg(...)} and {@code mix(s, a, b)}.
 */
public final class Circuit extends BlockBuilder {
  private final StreamSpec spec;
  private final Formula formula;

  /**
   * Describes a circuit.
   *
   * @throws org.dithergen.spec.SpecException if the expression is wrong or too large
   */
  public Circuit(StreamSpec spec, String expression) {
    this.spec = spec.withoutSobol("a circuit");
    this.formula = Formula.parse(expression);
  }

  @Override
  Blueprint elaborate() {
    ModuleBuilder m =
        new ModuleBuilder("circuit")
            .describe(
                "Computes "
                    + formula.text()
                    + ". Each use of an operand has a frame of its own, and a spread frame moves on only where it is used.\n"
                    + Encoders.numbers(spec, Polarity.UNIPOLAR));
    Receiver in = m.receiver("in");
    List<Signal> ports =
        formula.variables().stream().map(name -> in.data(name, spec.width())).toList();
    Pipeline pipeline =
        ResultQueue.pipeline(
            m, spec, in, formula.root().nodes().mapToInt(this::stages).max().orElseThrow());
    Map<String, Pipeline.Operand> operands = new HashMap<>();
    formula
        .variables()
        .forEach(
            name -> operands.put(name, pipeline.operand(name, ports.get(operands.size()), spec)));
    Signal pulse = new Compiler(pipeline, operands).frame(formula.root(), m.constant(1, 1));
    return ResultQueue.count(pipeline, in, pipeline.stage(0).registered("pulse", pulse));
  }

  private int stages(Expression node) {
    if (node instanceof Expression.Constant constant) {
      int width = Fraction.encoded(constant.number(), spec).width();
      return width == 0 ? 1 : Encoders.stages(spec.withWidth(width), constant.format());
    }
    return node instanceof Expression.Leaf leaf ? Encoders.stages(spec, leaf.format()) : 1;
  }

  /** Places the nodes, operands first to last, which is the order in which they draw. */
  private final class Compiler {
    private final ModuleBuilder m;
    private final Pipeline pipeline;
    private final Map<String, Pipeline.Operand> operands;
    private final Map<String, Integer> uses = new HashMap<>();

    Compiler(Pipeline pipeline, Map<String, Pipeline.Operand> operands) {
      this.m = pipeline.m;
      this.pipeline = pipeline;
      this.operands = operands;
    }

    private String numbered(String name) {
      return name + "_" + uses.merge(name, 1, Integer::sum);
    }

    /** The node's pulse, which matters only in the slots where it is used. */
    Signal frame(Expression node, Signal used) {
      if (node instanceof Expression.Variable variable) {
        return Encoders.paced(
            pipeline,
            numbered(variable.name()),
            requireNonNull(operands.get(variable.name())),
            variable.format(),
            used);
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
        return m.wire(
            numbered("mix"),
            mux(
                first,
                frame(parts.get(1), used.and(first)),
                frame(parts.get(2), used.and(first.not()))));
      }
      Signal product = first;
      for (Expression factor : parts.subList(1, parts.size())) {
        product = m.wire(numbered("product"), product.and(frame(factor, used.and(product))));
      }
      return product;
    }

    private Signal average(Expression.Average average, Signal used) {
      Stage stage = pipeline.stage(0);
      String name = numbered("average");
      int count = average.parts().size();
      int bits = average.choiceBits(spec);
      Signal turn;
      if (spec.scheme().hasIndependentPulses()) {
        turn = stage.perPulse().choose(name + "_turn", count, bits);
      } else {
        Signal start =
            bits == 0
                ? m.constant(Precision.indexBits(count), 0)
                : stage.perFrame().choose(name + "_first", count, bits);
        Register rotor = m.register(name + "_turn", start.width());
        Signal load = stage.timer().free();
        turn =
            rotor.nextWhen(
                load.or(used),
                mux(load, start, mux(rotor.eq(count - 1L), rotor.constant(0), rotor.add(1))));
      }
      Signal pulse = m.constant(1, 0);
      for (int term = 0; term < count; term++) {
        pulse =
            pulse.or(turn.eq(term).and(frame(average.parts().get(term), used.and(turn.eq(term)))));
      }
      return m.wire(name, pulse);
    }
  }
}
