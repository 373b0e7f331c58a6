package org.dithergen.blocks.stream;

import static java.util.Objects.requireNonNull;
import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dithergen.blocks.stream.Lags.Timed;
import org.dithergen.expr.Expression;
import org.dithergen.expr.Fraction;
import org.dithergen.expr.Kernel;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;
import org.dithergen.spec.Format;
import org.dithergen.spec.StreamSpec;

/** Places an expression's nodes, operands first to last, which is the order in which they draw. */
public final class CircuitCompiler {
  private static final int TERMS_IN_A_LINE = 4;

  private final ModuleBuilder m;
  private final StreamSpec spec;
  private final FrameSchedule schedule;
  private final Map<String, FrameSchedule.Operand> operands;
  private final Map<String, Integer> uses = new HashMap<>();
  private final Lags lags;
  private Signal lastPhase;

  public CircuitCompiler(
      StreamSpec spec,
      FrameSchedule schedule,
      Map<String, FrameSchedule.Operand> operands,
      boolean pipelined) {
    this.m = schedule.m;
    this.spec = spec;
    this.schedule = schedule;
    this.operands = operands;
    this.lags = new Lags(schedule.stage(0), pipelined);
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
    Timed pulse = frame(root, lags.everySlot());
    return new Placed(lags.registered("pulse", pulse), pulse.lag());
  }

  private String numbered(String name) {
    return name + "_" + uses.merge(name, 1, Integer::sum);
  }

  /**
   * The node's pulse, which matters only in the slots where it is used, and comes no sooner than
   * that is known.
   */
  private Timed frame(Expression node, Timed used) {
    if (node instanceof Expression.Leaf leaf) {
      return leaf(leaf, used);
    } else if (node instanceof Expression.Average average) {
      return lags.cut(average(average, used), used.lag());
    } else if (node instanceof Kernel kernel) {
      return lags.cut(kernel(kernel, used), used.lag());
    }
    List<Expression> parts = node.parts();
    Timed first = frame(parts.get(0), used);
    if (node instanceof Expression.Complement) {
      return first.not();
    }
    if (node instanceof Expression.Mix) {
      String name = numbered("mix");
      Timed high = frame(parts.get(1), lags.both(name + "_uses_first", used, first));
      Timed low = frame(parts.get(2), lags.both(name + "_uses_second", used, first.not()));
      int lag = Lags.latest(List.of(high, low));
      return lags.cut(
          lags.wire(name, mux(lags.at(first, lag), lags.at(high, lag), lags.at(low, lag)), lag),
          lag);
    }
    Timed product = first;
    for (Expression factor : parts.subList(1, parts.size())) {
      String name = numbered("product");
      product =
          lags.both(name, product, frame(factor, lags.both(name + "_uses_factor", used, product)));
    }
    return lags.cut(product, used.lag());
  }

  private Timed leaf(Expression.Leaf leaf, Timed used) {
    String name =
        numbered(leaf instanceof Expression.Variable variable ? variable.name() : "constant");
    Signal pulse =
        leaf instanceof Expression.Variable variable
            ? variable(name, variable, used.signal())
            : Encoders.constant(
                schedule, name, leaf.value(any -> 0), spec, leaf.format(), used.signal());
    return lags.leaf(
        name, pulse, leaf.format() == Format.SPREAD && !spec.scheme().hasIndependentPulses(), used);
  }

  private Signal variable(String name, Expression.Variable variable, Signal used) {
    FrameSchedule.Operand operand = requireNonNull(operands.get(variable.name()));
    if (variable.format() == Format.UNARY || !spec.scheme().sharesPhases()) {
      return Encoders.whereUsed(schedule, name, operand, variable.format(), used);
    }
    Stage stage = schedule.stage(0);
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
    int lag = Lags.latest(parts);
    Signal advance = lags.at(used, lag);
    List<Signal> pulses = parts.stream().map(part -> lags.at(part, lag)).toList();
    Stage stage = schedule.stage(0);
    Instance unit =
        stage
            .enter()
            .instance(name + "_kernel", KernelModules.of(kernel, spec))
            .connect("load", stage.timer().free())
            .connect("advance", advance);
    IntStream.range(0, pulses.size())
        .forEach(index -> unit.connect(KernelModules.port(index), pulses.get(index)));
    Timed result = lags.wire(name, unit.output("pulse"), lag);
    if (divides) {
      // The divisor's pulse decides the next slot's, so no register can lie between them.
      unit.connect(
          KernelModules.port(1),
          lags.withinOneCycle(
                  () ->
                      frame(kernel.parts().get(1), lags.both(name + "_uses_divisor", used, result)))
              .signal());
    }
    return result;
  }

  private Timed average(Expression.Average average, Timed used) {
    String name = numbered("average");
    Signal turn = lags.at(turn(name, average, used), used.lag());
    List<Timed> dues = new ArrayList<>();
    List<Timed> parts = new ArrayList<>();
    for (int term = 0; term < average.parts().size(); term++) {
      dues.add(lags.wire(name + "_at_term" + term, turn.eq(term), used.lag()));
      parts.add(
          frame(
              average.parts().get(term),
              lags.both(name + "_uses_term" + term, used, dues.get(term))));
    }
    int lag = Lags.latest(parts);
    return lags.wire(
        name,
        IntStream.range(0, parts.size())
            .mapToObj(
                term -> {
                  Signal chosen = lags.at(dues.get(term), lag).and(lags.at(parts.get(term), lag));
                  return parts.size() > TERMS_IN_A_LINE
                      ? lags.wire(name + "_from_term" + term, chosen, lag).signal()
                      : chosen;
                })
            .reduce(Signal::or)
            .orElseThrow(),
        lag);
  }

  /** Which term gives this slot's pulse. */
  private Timed turn(String name, Expression.Average average, Timed used) {
    Stage stage = schedule.stage(0);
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
        turn.when(stage.timer().free(), start).when(used.signal(), next).otherwiseHold(),
        used.lag());
  }
}
