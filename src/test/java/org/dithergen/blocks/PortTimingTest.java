package org.dithergen.blocks;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigInteger;
import java.util.Random;
import org.dithergen.catalog.Design;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Port;
import org.dithergen.sim.Cycles;
import org.dithergen.sim.Simulation;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.Testbench;
import org.dithergen.support.Digest;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Pinned;
import org.junit.jupiter.api.Test;

/**
 * Every block's ports do, cycle for cycle, what they did in the release that first had the block.
 * The pinned lines were recorded from those releases: add lines, and never change one.
 */
class PortTimingTest {
  private static final int CYCLES = 3000;
  private static final int PHASE = 150;

  @Test
  void portsBehaveAsReleased() throws IOException {
    Pinned.check(
        "port-traces.txt",
        Designs.everyStructure().map(line -> line + ": " + trace(line) + "\n").collect(joining()));
  }

  /**
   * The beats that came out, and a hash of every output in every cycle in which it has a meaning.
   */
  private static String trace(String line) {
    Design design = Designs.of(line);
    Module module = design.module();
    try (Simulation simulation =
        Testbench.of(module).reset(design.reset()).simulator(Simulator.BUILTIN).start()) {
      Cycles cycles = simulation.cycles(CYCLES);
      drive(module, cycles);
      simulation.run(cycles);
      StringBuilder seen = new StringBuilder();
      int beats = 0;
      for (int cycle = 0; cycle < CYCLES; cycle++) {
        boolean valid = cycles.port(design.output().valid().name()).get(cycle) == 1;
        beats += valid ? 1 : 0;
        for (Port port : module.ports()) {
          if (!port.isInput() && (valid || !design.output().data().contains(port))) {
            seen.append(cycles.port(port.name()).getBig(cycle)).append(' ');
          }
        }
      }
      assertThat(beats).as(line).isPositive();
      return beats + " " + Digest.of(seen.toString()).substring(0, 16);
    }
  }

  /** Noise that keeps to no protocol. Each one-bit input is mostly high or mostly low by turns. */
  private static void drive(Module module, Cycles cycles) {
    Random random = new Random(1);
    for (Port port : module.ports().stream().filter(Port::isInput).toList()) {
      double chance = 0;
      for (int cycle = 0; cycle < CYCLES; cycle++) {
        chance = cycle % PHASE == 0 ? random.nextDouble() * 1.2 : chance;
        BigInteger bits =
            port.width() == 1
                ? BigInteger.valueOf(random.nextDouble() < chance ? 1 : 0)
                : new BigInteger(port.width(), random);
        cycles.port(port.name()).set(cycle, port.shape().wrap(bits));
      }
    }
  }
}
