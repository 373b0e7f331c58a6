package org.dithergen.language;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigInteger;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.sim.Cycles;
import org.dithergen.sim.Simulation;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.Testbench;
import org.dithergen.testing.Lint;
import org.dithergen.testing.Slow;
import org.dithergen.verilog.Reset;
import org.dithergen.verilog.Verilog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What the language accepts, the tools accept. */
@Slow
class ToolLimitsTest {
  private static final BigInteger A = BigInteger.valueOf(-5);

  private static Module extremes() {
    ModuleBuilder m = new ModuleBuilder("extremes");
    m.describe(
        "x".repeat(17_000)
            + "\n"
            + "😀".repeat(17_000)
            + "\n"
            + "x".repeat(4000)
            + "verilator bad \ud83d");
    Signal a = m.input("a", Shape.signed(8));
    m.comment("y".repeat(17_000)).output("square", a.extend(300).multiply(a.extend(300)));
    m.output("just_past", a.extend(505).multiply(a.not()));
    m.output(
        "scaled",
        a.multiply(m.constant(Shape.signed(600), BigInteger.ONE.shiftLeft(598).negate())));
    m.output("widest", a.extend(65_536).shiftRight(m.input("places", 1)));
    return m.build();
  }

  @ParameterizedTest
  @EnumSource(Simulator.class)
  void wideValuesAndLongCommentsSimulate(Simulator simulator) {
    try (Simulation simulation = Testbench.of(extremes()).simulator(simulator).start()) {
      Cycles cycle = simulation.cycles(1);
      cycle.port("a").set(0, A);
      cycle.port("places").set(0, 1);
      simulation.run(cycle);
      assertThat(cycle.port("square").getBig(0)).isEqualTo(25);
      assertThat(cycle.port("just_past").getBig(0)).isEqualTo(-20);
      assertThat(cycle.port("scaled").getBig(0)).isEqualTo(A.shiftLeft(598).negate());
      assertThat(cycle.port("widest").getBig(0)).isEqualTo(-3);
    }
  }

  @Test
  void aLongBannerLeavesLintSilent() throws IOException {
    assertThat(
            Lint.complaints(
                "extremes", Verilog.emit(extremes(), Reset.SYNC_HIGH, "1,".repeat(20_000))))
        .isEmpty();
  }
}
