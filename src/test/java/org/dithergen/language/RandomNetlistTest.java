package org.dithergen.language;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.dithergen.hdl.Module;
import org.dithergen.sim.Cycles;
import org.dithergen.sim.Simulation;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.Testbench;
import org.dithergen.testing.Lint;
import org.dithergen.verilog.Verilog;

@net.jqwik.api.Tag("slow")
class RandomNetlistTest {
  private static final int CYCLES = 24;

  /** Each try packs many netlists into one build. */
  @Property(tries = 1, seed = "20", shrinking = net.jqwik.api.ShrinkingMode.OFF)
  void everySimulatorAgreesWithArithmeticAndLintIsSilent(@ForAll long seed) throws IOException {
    List<RandomNetlist> netlists =
        new Random(seed).longs(25).mapToObj(own -> new RandomNetlist(own, CYCLES)).toList();
    Module top = Lint.together(netlists.stream().map(netlist -> netlist.module).toList());
    assertThat(Lint.complaints("all", Verilog.emit(top))).isEmpty();
    for (Simulator simulator : Simulator.values()) {
      try (Simulation simulation = Testbench.of(top).simulator(simulator).start()) {
        Cycles batch = simulation.cycles(CYCLES);
        each(
            netlists,
            netlist -> netlist.inputs,
            (port, values) ->
                IntStream.range(0, CYCLES).forEach(c -> batch.port(port).set(c, values[c])));
        simulation.run(batch);
        each(
            netlists,
            netlist -> netlist.outputs,
            (port, values) ->
                assertThat(IntStream.range(0, CYCLES).mapToObj(batch.port(port)::getBig))
                    .as(port + " on " + simulator)
                    .containsExactly(values));
      }
    }
  }

  private static void each(
      List<RandomNetlist> netlists,
      Function<RandomNetlist, Map<String, BigInteger[]>> ports,
      BiConsumer<String, BigInteger[]> action) {
    for (RandomNetlist netlist : netlists) {
      ports
          .apply(netlist)
          .forEach(
              (name, values) ->
                  action.accept("m" + netlists.indexOf(netlist) + "_" + name, values));
    }
  }
}
