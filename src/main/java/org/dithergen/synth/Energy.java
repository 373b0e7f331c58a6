package org.dithergen.synth;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dithergen.hdl.Channel;
import org.dithergen.sim.Simulator;
import org.dithergen.spec.SpecException;
import org.dithergen.synth.energy.GateNetlist;
import org.dithergen.synth.energy.GateStepper;
import org.dithergen.synth.energy.Switching;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;
import org.dithergen.verify.Rtl;

/**
 * The energy that a mapped netlist took for some operations.
 *
 * @param unit what an operation is
 * @param source where they came from
 */
public record Energy(Switching switching, long operations, String unit, String source) {
  private static final String LEFT_OUT =
      "wires, glitches, buffers, the clock tree, and the loads on the outputs";

  /** Plays the workload on the netlist. */
  static Energy measure(GateNetlist netlist, Rtl rtl, Workload workload) {
    List<GateStepper> started = new ArrayList<>();
    Workload.Played played =
        workload.play(
            rtl.testbench(Simulator.BUILTIN, 1)
                .stepper(
                    setup -> {
                      started.add(new GateStepper(netlist, setup));
                      return started.get(0);
                    }));
    GateStepper gates = started.get(0);
    Switching switching = gates.switching();
    Optional<Channel> busiest =
        rtl.top().channels().stream()
            .max(Comparator.comparing(Channel::isInput).thenComparingLong(gates::beats));
    long operations =
        played.operations().orElse(busiest.map(gates::beats).orElse(switching.cycles()));
    if (operations == 0) {
      throw new SpecException(
          "no beat moved, so there is no energy for one; give the design some input");
    }
    String unit =
        played.operations().isPresent()
            ? "operation"
            : busiest.map(stream -> "beat of '" + stream.name() + "'").orElse("cycle");
    return new Energy(switching, operations, unit, played.source());
  }

  /** Of one operation, in picojoules, without leakage. */
  public double each() {
    return (switching.clock() + switching.charge() + switching.internal()) / (double) operations;
  }

  private String share(double picojoules) {
    return Spelling.number(picojoules / (double) operations, 4) + " pJ";
  }

  void addTo(Table table, OptionalDouble megahertz) {
    table.row("energy", "%s pJ for each %s".formatted(Spelling.number(each(), 4), unit));
    table.row(
        "  clock pins",
        share(switching.clock())
            + ", of which "
            + share(switching.idleClock())
            + " in flip-flops that kept their state");
    table.row("  other pins", share(switching.charge()));
    table.row("  within cells", share(switching.internal()));
    table.row(
        "  leakage",
        Spelling.number(switching.leakage() * 1e6, 3)
            + " uW on top"
            + (megahertz.isPresent()
                ? ", which is "
                    + share(
                        switching.leakage()
                            * 1e6
                            * (double) switching.cycles()
                            / megahertz.getAsDouble())
                    + " at Fmax"
                : ""));
    table.row("  from", "%s in %s cycles: %s".formatted(operations, switching.cycles(), source));
    table.row("  leaves out", LEFT_OUT);
  }

  JsonObject json() {
    JsonObject root = new JsonObject();
    root.addProperty("picojoules", each());
    root.addProperty("per", unit);
    root.addProperty("clockPins", switching.clock() / (double) operations);
    root.addProperty("idleClockPins", switching.idleClock() / (double) operations);
    root.addProperty("otherPins", switching.charge() / (double) operations);
    root.addProperty("withinCells", switching.internal() / (double) operations);
    root.addProperty("leakageWatts", switching.leakage());
    root.addProperty("operations", operations);
    root.addProperty("cycles", switching.cycles());
    root.addProperty("source", source);
    root.addProperty("leavesOut", LEFT_OUT);
    return root;
  }
}
