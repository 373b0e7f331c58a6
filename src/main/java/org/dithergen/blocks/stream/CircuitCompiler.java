package org.dithergen.blocks.stream;

import static java.util.Objects.requireNonNull;
import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Expression;
import org.dithergen.spec.Format;
import org.dithergen.spec.Fraction;
import org.dithergen.spec.Kernel;
import org.dithergen.spec.Precision;
import org.dithergen.spec.StreamSpec;

/**
 * Places an expression's nodes, operands first to last, which is the order in which they draw.
 *
 * <p>In a pipelined circuit a register follows each node. A spread frame needs only to be told when
 * it is used, so it can run any number of cycles late; pulses that belong to a slot are delayed to
 * meet it.
 */
public final class CircuitCompiler {
  private static final int TERMS_IN_A_LINE = 4;

  private final ModuleBuilder m;
  private final StreamSpec spec;
  private final Pipeline pipeline;
  private final Map<String, Pipeline.Operand> operands;
  private final Map<String, Integer> uses = new HashMap<>();
  private final Map<Signal, Signal> delayed = new HashMap<>();
  private boolean pipelined;
  private Signal lastPhase;

  /** A signal that belongs to the slot of so many cycles ago. */
  private record Timed(String name, Signal signal, int lag) {}

  public CircuitCompiler(
      StreamSpec spec,
      Pipeline pipeline,
      Map<String, Pipeline.Operand> operands,
      boolean pipelined) {
    this.m = pipeline.m;
    this.spec = spec;
    this.pipeline = pipeline;
    this.operands = operands;
    this.pipelined = pipelined;
    this.lastPhase = m.constant(0, 0);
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

  /**
   * A whole expression's frame, and by how many cycles its pulses follow their slots before they
   * are registered.
   */
  public record Placed(PulseStream frame, int lag) {}

  public Placed place(Expression root) {
    Stage stage = pipeline.stage(0);
    Timed active = new Timed("active", stage.timer().active(), 0);
    Timed pulse = frame(root, pipelined ? active : new Timed("always", m.constant(1, 1), 0));
    return new Placed(
        PulseStream.registered(
            stage.enter(),
            "pulse",
            new PulseStream(at(active, pulse.lag), pulse.signal, stage.timer().last())),
        pulse.lag);
  }

  private String numbered(String name) {
    return name + "_" + uses.merge(name, 1, Integer::sum);
  }

  private Timed wire(String name, Signal value, int lag) {
    return new Timed(name, pipeline.stage(0).enter().wire(name, value), lag);
  }

  /**
   * The signal as it is for a later lag. A reset empties the way, so that no stale slot moves a
   * frame.
   */
  private Signal at(Timed early, int lag) {
    Signal value = early.signal;
    for (int step = early.lag + 1; step <= lag; step++) {
      String name = early.name + "_lag" + step;
      value =
          delayed.computeIfAbsent(
              value, before -> pipeline.stage(0).enter().delay(name, before).resetTo(0));
    }
    return value;
  }

  /** A node's result, behind its register if it has one. */
  private Timed cut(Timed result, int earliest) {
    int lag = Math.max(earliest, result.lag + (pipelined ? 1 : 0));
    return new Timed(result.name, at(result, lag), lag);
  }

  private Timed both(String name, Timed a, Timed b) {
    int lag = Math.max(a.lag, b.lag);
    return wire(name, at(a, lag).and(at(b, lag)), lag);
  }

  private static Timed not(Timed pulse) {
    return new Timed("not_" + pulse.name, pulse.signal.not(), pulse.lag);
  }

  private static int latest(Stream<Timed> signals) {
    return signals.mapToInt(Timed::lag).max().orElseThrow();
  }

  /**
   * The node's pulse, which matters only in the slots where it is used, and comes no sooner than
   * that is known.
   */
  private Timed frame(Expression node, Timed used) {
    if (node instanceof Expression.Leaf leaf) {
      return cut(leaf(leaf, used), used.lag);
    } else if (node instanceof Expression.Average average) {
      return cut(average(average, used), used.lag);
    } else if (node instanceof Kernel kernel) {
      return cut(kernel(kernel, used), used.lag);
    }
    List<Expression> parts = node.parts();
    Timed first = frame(parts.get(0), used);
    if (node instanceof Expression.Complement) {
      return not(first);
    }
    if (node instanceof Expression.Mix) {
      String name = numbered("mix");
      Timed high = frame(parts.get(1), both(name + "_uses_first", used, first));
      Timed low = frame(parts.get(2), both(name + "_uses_second", used, not(first)));
      int lag = latest(Stream.of(high, low));
      return cut(wire(name, mux(at(first, lag), at(high, lag), at(low, lag)), lag), lag);
    }
    Timed product = first;
    for (Expression factor : parts.subList(1, parts.size())) {
      String name = numbered("product");
      product = both(name, product, frame(factor, both(name + "_uses_factor", used, product)));
    }
    return cut(product, used.lag);
  }

  private Timed leaf(Expression.Leaf leaf, Timed used) {
    int lag = leaf.format() == Format.UNARY || spec.scheme().hasIndependentPulses() ? 0 : used.lag;
    if (leaf instanceof Expression.Variable variable) {
      String name = numbered(variable.name());
      return new Timed(name, variable(name, variable, used.signal), lag);
    }
    String name = numbered("constant");
    return new Timed(
        name,
        Encoders.constant(pipeline, name, leaf.value(any -> 0), spec, leaf.format(), used.signal),
        lag);
  }

  private Signal variable(String name, Expression.Variable variable, Signal used) {
    Pipeline.Operand operand = requireNonNull(operands.get(variable.name()));
    if (variable.format() == Format.UNARY || !spec.scheme().sharesPhases()) {
      return Encoders.paced(pipeline, name, operand, variable.format(), used);
    }
    Stage stage = pipeline.stage(0);
    Map<String, Signal> x = operand.at(0);
    lastPhase =
        switch (variable.phase()) {
          case OWN -> stage.perFrame().take(name + "_phase", spec.width());
          case SAME -> lastPhase;
          case OPPOSITE -> lastPhase.not();
        };
    return Encoders.accumulated(stage, name, x, lastPhase, Optional.of(used));
  }

  private Timed kernel(Kernel kernel, Timed used) {
    String name = numbered(kernel.operator().word());
    boolean divides = kernel.operator() == Kernel.Operator.QUOTIENT;
    List<Timed> parts =
        kernel.parts().stream()
            .limit(divides ? 1 : Integer.MAX_VALUE)
            .map(part -> frame(part, used))
            .toList();
    int lag = latest(parts.stream());
    Signal advance = at(used, lag);
    List<Signal> pulses = parts.stream().map(part -> at(part, lag)).toList();
    Stage stage = pipeline.stage(0);
    Instance unit =
        stage
            .enter()
            .instance(name + "_kernel", KernelModules.of(kernel, spec))
            .connect("load", stage.timer().free())
            .connect("advance", advance);
    IntStream.range(0, pulses.size())
        .forEach(index -> unit.connect(KernelModules.port(index), pulses.get(index)));
    Timed result = wire(name, unit.output("pulse"), lag);
    if (divides) {
      // The divisor's pulse decides the next slot's, so no register can lie between them.
      boolean outside = pipelined;
      pipelined = false;
      unit.connect(
          KernelModules.port(1),
          frame(kernel.parts().get(1), both(name + "_uses_divisor", used, result)).signal);
      pipelined = outside;
    }
    return result;
  }

  private Timed average(Expression.Average average, Timed used) {
    String name = numbered("average");
    Signal turn = at(turn(name, average, used), used.lag);
    List<Timed> dues = new ArrayList<>();
    List<Timed> parts = new ArrayList<>();
    for (int term = 0; term < average.parts().size(); term++) {
      dues.add(wire(name + "_at_term" + term, turn.eq(term), used.lag));
      parts.add(
          frame(average.parts().get(term), both(name + "_uses_term" + term, used, dues.get(term))));
    }
    int lag = latest(parts.stream());
    return wire(
        name,
        IntStream.range(0, parts.size())
            .mapToObj(
                term -> {
                  Signal chosen = at(dues.get(term), lag).and(at(parts.get(term), lag));
                  return parts.size() > TERMS_IN_A_LINE
                      ? wire(name + "_from_term" + term, chosen, lag).signal
                      : chosen;
                })
            .reduce(Signal::or)
            .orElseThrow(),
        lag);
  }

  /** Which term gives this slot's pulse. */
  private Timed turn(String name, Expression.Average average, Timed used) {
    Stage stage = pipeline.stage(0);
    int count = average.parts().size();
    int bits = average.choiceBits(spec);
    stage.enter();
    if (spec.scheme().hasIndependentPulses()) {
      return new Timed(name + "_turn", stage.perPulse().choose(name + "_turn", count, bits), 0);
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
    return new Timed(
        name + "_turn",
        turn.when(stage.timer().free(), start).when(used.signal, next).otherwiseHold(),
        used.lag);
  }
}
