package org.dithergen.datasheet;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.PortMap;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Node;
import org.dithergen.sim.Cycles;
import org.dithergen.sim.Simulation;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.Testbench;
import org.dithergen.verify.HeldEntropy;

/**
 * Plays a design's example on its netlist, in the built-in simulator. The first result is kept
 * waiting for a cycle, where it can be, to show a stall.
 */
final class ExampleRun {
  /** Registers and ports, times cycles: a second or two of work. */
  private static final long BUDGET = 100_000_000;

  /** What a cycle costs besides, in the same unit. */
  private static final int CYCLE_COST = 100;

  /** How much is simulated of an example that is past the budget. */
  private static final int FEWEST_CYCLES = 6;

  private final Design design;
  private final Cycles cycle;
  private final List<Operation> operations;
  private final List<Wires> inputs = new ArrayList<>();
  private final Wires output;

  /** One stream's ports, and for an input the values that it is to carry. */
  private final class Wires {
    final Cycles.Column valid;
    final Optional<Cycles.Column> ready;
    final List<Cycles.Column> data;
    final List<BigInteger> values;
    final long beats;
    int moved;

    Wires(Channel channel, List<BigInteger> values, long beats) {
      this.valid = cycle.port(channel.valid().name());
      this.ready = channel.ready().map(port -> cycle.port(port.name()));
      this.data = channel.data().stream().map(port -> cycle.port(port.name())).toList();
      this.values = values;
      this.beats = beats;
    }

    void offer(boolean offers) {
      valid.set(0, offers ? 1 : 0);
      for (int i = 0; offers && i < data.size(); i++) {
        data.get(i).set(0, values.get(moved * data.size() + i));
      }
    }

    void count() {
      moved += valid.get(0) != 0 && (ready.isEmpty() || ready.get().get(0) != 0) ? 1 : 0;
    }
  }

  private ExampleRun(Design design, Cycles cycle) {
    this.design = design;
    this.cycle = cycle;
    this.operations = design.behaviour().example();
    for (Channel channel : design.inputs()) {
      int stream = inputs.size();
      long[] words =
          IntStream.range(0, operations.size())
              .mapToObj(
                  number -> design.portMap().input(stream, operations.get(number), number, false))
              .flatMapToLong(Arrays::stream)
              .toArray();
      List<BigInteger> values = PortMap.values(channel, words);
      inputs.add(new Wires(channel, values, values.size() / channel.data().size()));
    }
    this.output =
        new Wires(
            design.output(),
            List.of(),
            operations.stream().mapToLong(Operation::outputBeats).sum());
    HeldEntropy.of(design).ifPresent(held -> cycle.port(held.port().name()).set(0, held.value()));
  }

  static Trace trace(Design design) {
    Testbench bench =
        Testbench.of(design.module()).reset(design.reset()).simulator(Simulator.BUILTIN);
    try (Simulation simulation = bench.start()) {
      return new ExampleRun(design, simulation.cycles(1)).play(simulation);
    }
  }

  private Trace play(Simulation simulation) {
    Trace trace = new Trace(design, cycle);
    long mostCycles = mostCycles();
    boolean resultSeen = false;
    for (long now = 0; now < mostCycles && !trace.isComplete(); now++) {
      // Cycle 0 is left idle, and each stream waits until those before it are through.
      boolean due = now > 0;
      for (Wires input : inputs) {
        input.offer(due && input.moved < input.beats);
        due &= input.moved == input.beats;
      }
      if (output.ready.isPresent()) {
        output.ready.get().set(0, resultSeen ? 1 : 0);
      }
      simulation.run(cycle);
      trace.record(now, output.moved >= output.beats);
      inputs.forEach(Wires::count);
      output.count();
      resultSeen |= output.valid.get(0) != 0;
    }
    return trace;
  }

  /** Enough for the whole example, if that is within the budget. */
  private long mostCycles() {
    Blueprint timing = design.blueprint();
    long beats = inputs.stream().mapToLong(input -> input.beats).sum() + output.beats;
    long expected =
        Math.max(beats, (operations.size() - 1L) * timing.interval()) + timing.latency();
    long cost = CYCLE_COST + design.ownPorts() + registers(design.module(), new HashMap<>());
    return expected * cost > BUDGET
        ? FEWEST_CYCLES
        : 2 * (expected + timing.interval()) + FEWEST_CYCLES;
  }

  private static long registers(Module module, Map<Module, Long> known) {
    Long count = known.get(module);
    if (count == null) {
      count =
          module.netlist().nodes().stream().filter(node -> node instanceof Node.Clocked).count()
              + module.netlist().cells().stream()
                  .mapToLong(cell -> registers(cell.module(), known))
                  .sum();
      known.put(module, count);
    }
    return count;
  }
}
