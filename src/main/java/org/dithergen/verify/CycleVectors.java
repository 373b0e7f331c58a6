package org.dithergen.verify;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Port;
import org.dithergen.sim.Beat;
import org.dithergen.sim.Cycles;
import org.dithergen.sim.Simulation;
import org.dithergen.sim.driver.Pins;

/**
 * The ports of a module with no stream, cycle by cycle from a reset on.
 *
 * @param cycles each has every input, and the outputs that are expected just before its clock edge
 */
public record CycleVectors(List<Map<Port, BigInteger>> cycles) {
  /** Checks the beats, and fills in the held inputs. */
  static CycleVectors of(Module top, List<Beat> beats, Map<Port, BigInteger> held) {
    List<Map<Port, BigInteger>> cycles = new ArrayList<>();
    for (Beat beat : beats) {
      Map<Port, BigInteger> values = new LinkedHashMap<>(held);
      beat.asMap()
          .forEach(
              (name, value) -> {
                Port port = Pins.find(top.ports(), "port", name);
                values.put(port, Pins.requireFit(port, value));
              });
      for (Port port : top.ports()) {
        if (port.isInput() && !values.containsKey(port)) {
          throw new IllegalArgumentException(
              "cycle %s has no value for the input '%s'; give it one, or hold() it first"
                  .formatted(cycles.size(), port.name()));
        }
      }
      cycles.add(values);
    }
    return new CycleVectors(cycles);
  }

  /**
   * Plays so many cycles, the first of which has this number in the simulation.
   *
   * @throws Disagreement at the first output that is not as expected
   */
  void play(Simulation simulation, Module top, int count, long firstCycle) {
    Set<Map.Entry<Port, Integer>> unknown = new HashSet<>();
    Cycles batch =
        simulation.cycles(count).onUnknown((port, cycle) -> unknown.add(Map.entry(port, cycle)));
    Map<Port, Cycles.Column> columns =
        top.ports().stream().collect(toMap(port -> port, port -> batch.port(port.name())));
    for (int cycle = 0; cycle < count; cycle++) {
      for (Map.Entry<Port, BigInteger> value : cycles.get(cycle).entrySet()) {
        if (value.getKey().isInput()) {
          requireNonNull(columns.get(value.getKey())).set(cycle, value.getValue());
        }
      }
    }
    simulation.run(batch);
    for (int cycle = 0; cycle < count; cycle++) {
      for (Map.Entry<Port, BigInteger> wanted : cycles.get(cycle).entrySet()) {
        Port port = wanted.getKey();
        String got =
            unknown.contains(Map.entry(port, cycle))
                ? "X or Z"
                : requireNonNull(columns.get(port)).getBig(cycle).toString();
        if (!got.equals(wanted.getValue().toString())) {
          throw new Disagreement(
              "%s should be %s but is %s (cycle %s)"
                  .formatted(port.name(), wanted.getValue(), got, firstCycle + cycle),
              firstCycle + cycle);
        }
      }
    }
  }
}
