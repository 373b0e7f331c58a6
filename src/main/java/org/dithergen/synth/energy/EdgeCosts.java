package org.dithergen.synth.energy;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** What the edges at one gate's pins cost, in the library's unit of energy. */
final class EdgeCosts {
  private final GateNetlist netlist;
  private final GateNetlist.Gate gate;

  /** By the words before and after, of which a gate meets only a few. */
  private final Map<Long, Cost> known = new HashMap<>();

  /**
   * What one change of a gate's pins costs.
   *
   * @param charge that of the capacitance of its inputs
   * @param internal what its tables add, at inputs and outputs
   */
  record Cost(double charge, double internal) {}

  private EdgeCosts(GateNetlist netlist, GateNetlist.Gate gate) {
    this.netlist = netlist;
    this.gate = gate;
  }

  /** All that a gate's costs depend on, with a figure for each of its pins. */
  private record Surroundings(Cell cell, List<Double> transitions, List<Double> loads) {}

  /** Those of each gate. Gates that are alike share theirs, as do the many of a memory. */
  static EdgeCosts[] ofAll(GateNetlist netlist) {
    Map<Surroundings, EdgeCosts> shared = new HashMap<>();
    return netlist.gates.stream()
        .map(
            gate ->
                shared.computeIfAbsent(
                    new Surroundings(
                        gate.cell(), atPins(gate, netlist.transition), atPins(gate, netlist.load)),
                    unused -> new EdgeCosts(netlist, gate)))
        .toArray(EdgeCosts[]::new);
  }

  private static List<Double> atPins(GateNetlist.Gate gate, double[] ofNets) {
    return Arrays.stream(gate.nets()).mapToObj(net -> ofNets[net]).toList();
  }

  Cost of(int before, int after) {
    return known.computeIfAbsent(
        (long) before << gate.cell().wordBits() | after, unused -> workOut(before, after));
  }

  private Cost workOut(int before, int after) {
    Cell cell = gate.cell();
    int changed = before ^ after;
    double charge = 0;
    double internal = 0;
    for (int pin = 0; pin < cell.pins.size(); pin++) {
      if ((changed >> pin & 1) != 0) {
        charge += cell.capacitance[pin] * netlist.library.volts * netlist.library.volts / 2;
        internal += internal(pin, changed, after);
      }
    }
    return new Cost(charge, internal);
  }

  /**
   * Where several inputs change at once, each is as likely to have caused an output's edge. Of the
   * tables for one cause, those count whose condition holds, or else those without one. There may
   * be one for each supply.
   */
  private double internal(int pin, int changed, int word) {
    boolean isInput = pin < gate.cell().inputs;
    Map<Integer, List<Cell.Arc>> byCause =
        gate.cell().power.get(pin).stream()
            .filter(arc -> isInput || arc.causes() == 0 || (arc.causes() & changed) != 0)
            .collect(Collectors.groupingBy(Cell.Arc::causes));
    int net = gate.nets()[pin];
    return byCause.entrySet().stream()
        .mapToDouble(
            cause -> {
              double transition =
                  isInput
                      ? netlist.transition[net]
                      : netlist.transition(
                          gate, cause.getKey() == 0 ? changed : cause.getKey() & changed);
              ToDoubleFunction<Cell.Arc> energy =
                  arc -> arc.at((word >> pin & 1) != 0, transition, netlist.load[net]);
              List<Cell.Arc> arcs = cause.getValue();
              List<Cell.Arc> met =
                  arcs.stream()
                      .filter(arc -> arc.when().filter(when -> when.test(word)).isPresent())
                      .toList();
              List<Cell.Arc> plain = arcs.stream().filter(arc -> arc.when().isEmpty()).toList();
              if (met.isEmpty() && plain.isEmpty() && !isInput) {
                return arcs.stream().mapToDouble(energy).average().orElse(0);
              }
              return (met.isEmpty() ? plain : met).stream().mapToDouble(energy).sum();
            })
        .average()
        .orElse(0);
  }
}
