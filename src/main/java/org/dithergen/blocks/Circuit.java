package org.dithergen.blocks;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.blocks.stream.CircuitCompiler;
import org.dithergen.blocks.stream.FrameSchedule;
import org.dithergen.blocks.stream.ResultQueue;
import org.dithergen.blocks.stream.StreamPorts;
import org.dithergen.expr.Formula;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Seeding;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.StreamSpec;

/**
 * An expression as hardware: one port for each variable (in_valid, in_ready), and out a count that
 * stands for N times the value (out_valid, out_ready, result).
 *
 * <p>The language has variables, constants in [0, 1], parentheses, {@code *}, {@code ^} with a
 * whole exponent, {@code 1-x}, {@code avg(...)} and {@code mix(s, a, b)}, which are unbiased; and
 * sums, differences, quotients, {@code min}, {@code max}, {@code abs} and {@code sqrt}, which are
 * not.
 */
public final class Circuit extends BlockBuilder {
  private final StreamSpec spec;
  private final Formula formula;
  private final boolean pipelined;

  /**
   * Describes a circuit.
   *
   * @throws org.dithergen.spec.SpecException if the expression is wrong or too large
   */
  public Circuit(StreamSpec spec, String expression) {
    this(spec, expression, Polarity.UNIPOLAR);
  }

  /**
   * Describes a circuit whose numbers may be bipolar. That has no quotients or roots.
   *
   * @throws org.dithergen.spec.SpecException if the expression is wrong or too large
   */
  public Circuit(StreamSpec spec, String expression, Polarity polarity) {
    this(spec.withoutSobol("a circuit"), Formula.parse(expression, polarity), false);
  }

  private Circuit(StreamSpec spec, Formula formula, boolean pipelined) {
    this.spec = spec;
    this.formula = formula;
    this.pipelined = pipelined;
  }

  /**
   * Returns this circuit with a register after each operator. Its results are the same, and take a
   * few more cycles.
   */
  public Circuit pipelined() {
    return new Circuit(spec, formula, true);
  }

  @Override
  Blueprint elaborate(Seeding seeding) {
    return elaborate(seeding, 0);
  }

  /** The timers need the lag of the result, which only placing the expression shows. */
  private Blueprint elaborate(Seeding seeding, int lag) {
    ModuleBuilder m =
        new ModuleBuilder("circuit")
            .describe(
                "Computes "
                    + formula.text()
                    + ". Each use of an operand has a frame of its own, and a spread frame moves on only where it is used.\n"
                    + StreamPorts.sizes(spec));
    Receiver in = m.receiver("in");
    Map<String, Signal> ports = new LinkedHashMap<>();
    for (String name : formula.variables()) {
      ports.put(
          name, StreamPorts.operand(m, in, name, "A variable.", spec.width(), formula.polarity()));
    }
    FrameSchedule schedule =
        ResultQueue.schedule(
            new Randomness(m, spec, seeding),
            spec,
            in,
            CircuitCompiler.stages(spec, formula.root()),
            lag);
    Map<String, FrameSchedule.Operand> operands = new HashMap<>();
    ports.forEach((name, port) -> operands.put(name, schedule.operand(name, port, spec)));
    CircuitCompiler.Placed placed =
        new CircuitCompiler(spec, schedule, operands, pipelined).place(formula.root());
    if (placed.lag() != lag) {
      return elaborate(seeding, placed.lag());
    }
    String result =
        "The expression's value. " + StreamPorts.count(spec.length(), formula.polarity());
    return ResultQueue.count(schedule, in, placed.frame(), result);
  }
}
