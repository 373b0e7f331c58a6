package org.dithergen.catalog.rounding;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.dithergen.blocks.rounding.DecisionUnit;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Netlist;
import org.dithergen.hdl.Node;
import org.dithergen.hdl.Replica;
import org.dithergen.hdl.Signal;

/** What a lane's registers and outputs come to for one beat, as logic without registers. */
final class PipelineImage {
  private final Netlist netlist;
  private final ModuleBuilder m;
  private final Function<String, Signal> inputs;
  private final Map<Integer, Value> known = new HashMap<>();
  private final Map<Integer, PipelineImage> parts = new HashMap<>();

  /**
   * A signal's value.
   *
   * @param matters where it is worth comparing
   */
  record Value(Signal bits, Optional<Signal> matters) {}

  /**
   * For a module whose only registers are its pipeline's. Given that beat's value for each of its
   * inputs.
   */
  PipelineImage(ModuleBuilder m, Module lane, Function<String, Signal> inputs) {
    this.m = m;
    this.netlist = lane.netlist();
    this.inputs = inputs;
  }

  /** By their names. */
  Map<String, Value> registers() {
    Map<String, Value> all = new LinkedHashMap<>();
    for (int id = 0; id < netlist.nodes().size(); id++) {
      if (netlist.node(id) instanceof Node.Register register) {
        all.put(register.label().name(), of(id));
      }
    }
    return all;
  }

  /** Unsigned. */
  Signal output(String port) {
    return of(requireNonNull(netlist.outputs().get(port))).bits;
  }

  private Value of(int id) {
    Value value = known.get(id);
    if (value == null) {
      value = workOut(netlist.node(id));
      known.put(id, value);
    }
    return value;
  }

  private PipelineImage part(int index) {
    Netlist.Cell cell = netlist.cells().get(index);
    return new PipelineImage(
        m, cell.module(), port -> of(requireNonNull(cell.inputs().get(port))).bits);
  }

  private Value workOut(Node node) {
    if (node instanceof Node.Input input) {
      return new Value(inputs.apply(input.label().name()).asUnsigned(), Optional.empty());
    } else if (node instanceof Node.Register register) {
      return of(register.next());
    } else if (node instanceof Node.CellOutput output) {
      return new Value(
          parts.computeIfAbsent(output.cell(), this::part).output(output.port()), Optional.empty());
    } else if (node instanceof Node.Wire wire) {
      Value value = of(wire.driver());
      // A dither frame comes from a product, which is slow to compare. Only that of 0 limits the
      // result.
      return wire.label().name().equals(DecisionUnit.FRAMED)
          ? new Value(value.bits, Optional.of(value.bits.eq(0)))
          : value;
    }
    List<Value> operands = Arrays.stream(node.operands()).mapToObj(this::of).toList();
    return new Value(
        Replica.of(m, node, operands.stream().map(Value::bits).toList()),
        operands.stream().flatMap(value -> value.matters.stream()).findFirst());
  }
}
