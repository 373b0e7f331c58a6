package org.dithergen.testing;

import java.util.List;
import java.util.function.IntToLongFunction;
import org.dithergen.catalog.Design;
import org.dithergen.hdl.Port;
import org.dithergen.sim.Cycles;
import org.dithergen.sim.Simulation;
import org.dithergen.sim.Simulator;
import org.dithergen.verify.DesignUnderTest;

/** A rounder's RTL under Verilator at full rate, with no model beside it. */
public final class RounderRtl implements AutoCloseable {
  private static final int BATCH = 1 << 16;

  private final Design design;
  private final Simulation simulation;

  /** The code on a lane in a beat. */
  public interface Samples {
    long at(int beat, int lane);
  }

  /** Given the parameters, such as {@code scheme=feedback length=64}. */
  public RounderRtl(String parameters) {
    this("rounder", parameters);
  }

  /** The same for any block with the ports of a rounder. */
  public RounderRtl(String block, String parameters) {
    design = Designs.of(block + " " + parameters);
    simulation = DesignUnderTest.of(design).rtl().testbench(Simulator.VERILATOR, 1).start();
  }

  /** Each lane's results, from a reset on. */
  public int[][] round(int beats, Samples samples) {
    return round(beats, samples, beat -> 0);
  }

  /** The same, with a word on the entropy port in each beat. */
  public int[][] round(int beats, Samples samples, IntToLongFunction entropy) {
    List<Port> inputs = design.inputs().get(0).data();
    int latency = design.blueprint().latency();
    int[][] results = new int[inputs.size()][beats];
    simulation.reset();
    for (int first = 0; first < beats + latency; first += BATCH) {
      int count = Math.min(BATCH, beats + latency - first);
      int start = first;
      Cycles cycles = simulation.cycles(count);
      fill(cycles, "in_valid", count, cycle -> 1);
      fill(cycles, "out_ready", count, cycle -> 1);
      if (design.hasEntropyPort()) {
        fill(
            cycles,
            "entropy",
            count,
            cycle -> entropy.applyAsLong(Math.min(beats - 1, start + cycle)));
      }
      for (int lane = 0; lane < results.length; lane++) {
        int own = lane;
        fill(
            cycles,
            inputs.get(lane).name(),
            count,
            cycle -> samples.at(Math.min(beats - 1, start + cycle), own));
      }
      simulation.run(cycles);
      for (int lane = 0; lane < results.length; lane++) {
        Cycles.Column column = cycles.port(design.output().data().get(lane).name());
        for (int cycle = Math.max(0, latency - first); cycle < count; cycle++) {
          results[lane][first + cycle - latency] = (int) column.get(cycle);
        }
      }
    }
    return results;
  }

  private static void fill(Cycles cycles, String port, int count, IntToLongFunction values) {
    Cycles.Column column = cycles.port(port);
    for (int cycle = 0; cycle < count; cycle++) {
      column.set(cycle, values.applyAsLong(cycle));
    }
  }

  @Override
  public void close() {
    simulation.close();
  }
}
