package org.dithergen.datasheet;

import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Node;
import org.dithergen.hdl.Port;
import org.dithergen.hdl.Shape;
import org.dithergen.sim.Cycles;
import org.dithergen.sim.Simulation;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.StreamVectors;
import org.dithergen.sim.Testbench;
import org.dithergen.verilog.Reset;

/**
 * Plays some beats on a netlist, in the built-in simulator. Each output's first beat is kept
 * waiting for a cycle, where it can be, to show a stall.
 *
 * @param inTurn whether each input waits until those before it are through
 * @param awaited after how many beats an output has shown enough
 */
record ExampleRun(
    List<StreamVectors> vectors,
    Map<Port, BigInteger> held,
    boolean inTurn,
    ToIntFunction<StreamVectors> awaited) {
  /** How much is simulated of an example that is past the budget. */
  static final int FEWEST_CYCLES = 6;

  /** Registers and ports, times cycles: a second or two of work. */
  private static final long BUDGET = 100_000_000;

  /** What a cycle costs besides, in the same unit. */
  private static final int CYCLE_COST = 100;

  /** One stream's ports in a batch of one cycle. */
  private static final class Wires {
    final StreamVectors stream;
    final Cycles.Column valid;
    final Optional<Cycles.Column> ready;
    final List<Cycles.Column> data;
    int moved;
    boolean seen;

    Wires(StreamVectors stream, Cycles cycle) {
      Channel channel = stream.layout().channel();
      this.stream = stream;
      this.valid = cycle.port(channel.valid().name());
      this.ready = channel.ready().map(port -> cycle.port(port.name()));
      this.data = channel.data().stream().map(port -> cycle.port(port.name())).toList();
    }

    void offer(boolean offers) {
      valid.set(0, offers ? 1 : 0);
      int lsb = 0;
      for (int i = 0; offers && i < data.size(); i++) {
        Shape shape = stream.layout().channel().data().get(i).shape();
        data.get(i).set(0, shape.wrap(stream.words().get(moved).shiftRight(lsb)));
        lsb += shape.width();
      }
    }

    void count() {
      seen |= valid.get(0) != 0;
      moved += valid.get(0) != 0 && (ready.isEmpty() || ready.get().get(0) != 0) ? 1 : 0;
    }
  }

  Trace trace(Module top, Reset reset, long mostCycles) {
    try (Simulation simulation =
        Testbench.of(top).reset(reset).simulator(Simulator.BUILTIN).start()) {
      Cycles cycle = simulation.cycles(1);
      held.forEach((port, value) -> cycle.port(port.name()).set(0, value));
      List<Wires> all = vectors.stream().map(stream -> new Wires(stream, cycle)).toList();
      Trace trace = new Trace(vectors.stream().map(StreamVectors::layout).toList(), cycle);
      for (long now = 0; now < mostCycles && !trace.isComplete(); now++) {
        // Cycle 0 is left idle.
        boolean due = now > 0;
        boolean complete = now > 0;
        for (Wires wires : all) {
          if (wires.stream.isInput()) {
            boolean more = wires.moved < wires.stream.words().size();
            wires.offer(due && more);
            due &= !(inTurn && more);
          } else {
            complete &= wires.moved >= awaited.applyAsInt(wires.stream);
            if (wires.ready.isPresent()) {
              wires.ready.get().set(0, wires.seen ? 1 : 0);
            }
          }
        }
        simulation.run(cycle);
        trace.record(now, complete);
        all.forEach(Wires::count);
      }
      return trace;
    }
  }

  /** How many cycles of a module are within the budget. */
  static long affordableCycles(Module top, int ports) {
    return BUDGET / (CYCLE_COST + ports + registers(top, new HashMap<>()));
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
