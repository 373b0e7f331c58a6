package org.dithergen.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.dithergen.hdl.Signal.mux;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.dithergen.hdl.Memory;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.sim.Cycles;
import org.dithergen.sim.MismatchError;
import org.dithergen.sim.Simulation;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.Testbench;
import org.dithergen.testing.Lint;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.dithergen.testing.SourceLine;
import org.dithergen.verilog.CheckMarks;
import org.dithergen.verilog.Reset;
import org.dithergen.verilog.Verilog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Assertions, assumptions and covers, in the Verilog and in every simulator. */
class ChecksTest {
  private static final String ODD = "50% of \"x\" \\n `y *) // /* ~0041 \u00e9\ud83d\ude00 $finish";

  /** Counts its steps. Without the checks, only the count is left. */
  private static Module counter(boolean checked) {
    ModuleBuilder m = new ModuleBuilder("counter");
    Signal step = m.input("step", 1);
    Signal spare = m.input("spare", 4);
    Signal limit = m.wire("LIMIT", m.constant(4, 9));
    Signal count = m.feedback("count", 4, now -> now.add(step.extend(4)));
    Memory past = m.ram("past", Shape.unsigned(4), 16);
    past.write(m.constant(1, 1), count, count);
    m.output("count_out", count);
    m.output("at_limit", count.eq(limit));
    m.output(
        "recalled",
        mux(
            m.delay("warm", m.constant(1, 1)).resetTo(0),
            past.read("first", m.constant(1, 1), m.constant(4, 0)).and(spare.constant(0)),
            count));
    if (checked) {
      Signal before = m.delay("before", count).resetTo(0);
      Signal settled = m.delay("settled", count.any()).resetTo(0);
      m.assertThat(count.subtract(before).le(1), "the count moves by at most one");
      m.assertThat(
          settled.not().or(past.read("word", m.constant(1, 1), m.constant(4, 0)).eq(0)),
          "word 0 is 0");
      m.assume(spare.slice(1, 2).ne(3), ODD);
      m.cover(count.eq(2), ODD).cover(count.eq(7), "seven");
      m.instance("watcher", watcher()).connect("value", count).connect("limit", limit);
    }
    return m.build();
  }

  /** Has no output, and no state. */
  private static Module watcher() {
    ModuleBuilder m = new ModuleBuilder("watcher");
    Signal under = m.input("value", 4).lt(m.input("limit", 4));
    return m.assertThat(under, "the count stays under its limit").build();
  }

  private static void run(Testbench bench, int cycles, int spare) {
    try (Simulation simulation = bench.start()) {
      Cycles batch = simulation.cycles(cycles);
      batch.port("step").fill(1);
      batch.port("spare").set(cycles - 1, spare);
      simulation.run(batch);
      simulation.reset();
    }
  }

  private static String lineOf(String code) throws IOException {
    return SourceLine.of(ChecksTest.class, code);
  }

  @Slow
  @ParameterizedTest
  @EnumSource
  void aFailureNamesItsMessageCycleAndLine(Simulator simulator) throws IOException {
    Testbench bench = Testbench.of(counter(true)).simulator(simulator).reset(Reset.ASYNC_LOW);
    run(bench.requireCovers(), 9, 0);
    assertThatThrownBy(() -> run(bench, 10, 0))
        .isInstanceOf(MismatchError.class)
        .hasMessage(
            lineOf("assertThat(under")
                + ": assertion failed in counter.watcher, cycle 10: the count stays under its limit");
    assertThatThrownBy(() -> run(bench, 4, 6))
        .hasMessage(lineOf("m.assume(spare") + ": assumption failed in counter, cycle 4: " + ODD);
    assertThatThrownBy(() -> run(bench, 7, 0))
        .hasMessage(lineOf(".cover(count.eq(7)") + ": cover never reached: seven");
    assertThatThrownBy(() -> run(bench, 2, 0)).hasMessageEndingWith("cover never reached: " + ODD);
  }

  @Test
  void anUnknownConditionFailsInIcarus() {
    ModuleBuilder m = new ModuleBuilder("unset");
    Register kept = m.register("kept", 2);
    m.assertThat(kept.next(kept).ne(m.input("other", 2)), "kept differs");
    try (Simulation simulation = Testbench.of(m.build()).simulator(Simulator.ICARUS).start()) {
      assertThatThrownBy(() -> simulation.run(simulation.cycles(1)))
          .hasMessageEndingWith("cycle 1: kept differs");
    }
  }

  @Test
  void withoutTheGuardTheVerilogIsThatOfTheModuleWithoutChecks() {
    Map<String, String> files = Verilog.emit(counter(true));
    assertThat(files.get("counter.v").replaceAll("(?s)\n`ifdef DITHERGEN_CHECKS.*`endif\n", ""))
        .isEqualTo(Verilog.emit(counter(false)).get("counter.v"));
    assertThat(files.get("counter_watcher.v"))
        .startsWith("`ifdef DITHERGEN_CHECKS\n")
        .endsWith("`endif\n");
    assertThat(CheckMarks.in(files.values()))
        .containsExactlyInAnyOrderElementsOf(counter(true).checks());
  }

  @ParameterizedTest
  @EnumSource(names = {"SYNC_HIGH", "ASYNC_LOW"})
  void lintIsSilentWithAndWithoutThem(Reset reset) throws IOException {
    for (Module module : List.of(counter(true), watcher())) {
      assertThat(Lint.complaints(module.name(), Verilog.emit(module, reset), "-UDITHERGEN_CHECKS"))
          .isEmpty();
      assertThat(Lint.complaints(module.name(), Verilog.emit(module, reset), "-DDITHERGEN_CHECKS"))
          .isEmpty();
    }
  }

  @Test
  void aFormalToolSeesThemAsItsOwn(@TempDir Path folder) throws IOException {
    Files.writeString(
        folder.resolve("all.v"), String.join("", Verilog.emit(counter(true)).values()));
    Run.in(
            folder,
            "yosys -q -p",
            Run.word(
                "read_verilog -formal -DDITHERGEN_CHECKS all.v; prep -flatten -top counter; select -assert-count 6 t:$assert t:$assume t:$cover t:$check"))
        .ok();
  }

  @Test
  void mistakesNameTheLine() {
    ModuleBuilder m = new ModuleBuilder("wrong");
    Signal word = m.input("word", 4);
    assertThatThrownBy(() -> m.assertThat(word, "it is set"))
        .hasMessageMatching(
            "ChecksTest.java:\\d+: .*the condition of 'it is set' has 1 unsigned bit but 'word' has 4.*");
    assertThatThrownBy(() -> m.cover(word.any(), " \n")).hasMessageContaining("has 0 characters");
    assertThatThrownBy(() -> m.assume(word.any(), "x".repeat(201)))
        .hasMessageContaining("has 201 characters");
  }
}
